package org.epinote.fit;

import static org.epinote.model.Compartment.D;
import static org.epinote.model.Compartment.E;
import static org.epinote.model.Compartment.I;
import static org.epinote.model.Compartment.R;

import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import org.epinote.BadInputException;
import org.epinote.internal.Days;
import org.epinote.internal.Numbers;
import org.epinote.internal.Require;
import org.epinote.model.Compartment;
import org.epinote.model.Model;
import org.epinote.model.Stepper;
import org.epinote.series.CaseSeries;
import org.epinote.series.Measure;

/** Puts a model at the first date of a case series, and guesses who is infected then if the model does not say. */
final class Start {
    /** The growth a day that the first two weeks may suggest. */
    private static final double FASTEST_GROWTH = 0.3;

    private Start() {}

    static Model dated(Model model, CaseSeries cases) {
        for (Measure total : List.of(Measure.CONFIRMED, Measure.DEATHS)) {
            if (cases.has(total) && cases.get(total).peak() >= model.population()) {
                throw new BadInputException(
                        "population is " + Numbers.readable(model.population()) + ", but " + cases.name() + " reports "
                                + Numbers.readable(cases.get(total).peak()) + " " + total + ". Check the population.");
            }
        }
        LocalDate dayZero = model.dayZero().orElse(cases.firstDate().minusDays(1));
        if (model.dayZero().isPresent()
                && isGiven(model)
                && !dayZero.plusDays(model.firstDay()).equals(cases.firstDate())) {
            throw new BadInputException(
                    "The model starts on " + dayZero.plusDays(model.firstDay()) + ", but the data on "
                            + cases.firstDate() + ". Cut the data with between(...), or move the model's start.");
        }
        return model.startsOn(cases.firstDate(), Days.between(dayZero, cases.firstDate()));
    }

    static boolean isGiven(Model model) {
        return model.compartments().stream()
                .filter(c -> !Set.of("S", "R", "D").contains(c.symbol()))
                .anyMatch(c -> !c.equals(model.compartments().get(0)) && model.start(c) > 0);
    }

    /** The dated model, with a start guessed from the first two weeks unless it has its own. */
    static Model of(Model given, CaseSeries cases, boolean fromActive) {
        Model model = dated(given, cases);
        if (isGiven(model)) {
            return model;
        }
        List<Compartment> all = model.compartments();
        Require.that(
                all.contains(I),
                "The start of %s cannot be guessed, because it has no plain compartment I. Place the infected with start(...).",
                model.name());
        double[] leaving = oneDayOf(model, I);
        double exit = -Math.log(leaving[all.indexOf(I)]);
        double fatal = all.contains(D) ? leaving[all.indexOf(D)] / (1 - leaving[all.indexOf(I)]) : 0;
        double dead = first(cases, Measure.DEATHS);
        double confirmed =
                cases.has(Measure.CONFIRMED) ? first(cases, Measure.CONFIRMED) : fatal > 0 ? dead / fatal : 0;

        double onsets;
        double infectious;
        if (cases.has(Measure.CONFIRMED)) {
            List<Report> reports = Report.of(cases, Measure.NEW_CASES);
            double growth = growth(reports);
            onsets = perDay(reports, 0) * Math.exp(-3.5 * growth);
            infectious = onsets / Math.max(growth + exit, exit / 2);
            // A total with a history caps the infectious. One that starts at the first new count may hide it.
            if (confirmed > 0
                    && !(cases.has(Measure.NEW_CASES)
                            && cases.get(Measure.NEW_CASES).on(1) == confirmed)) {
                infectious = Math.min(infectious, confirmed);
            }
        } else {
            Require.that(
                    cases.has(Measure.ACTIVE) || fatal > 0,
                    "%s has only deaths, but nobody dies in %s. Use a model with D.",
                    cases.name(),
                    model.name());
            infectious = cases.has(Measure.ACTIVE)
                    ? first(cases, Measure.ACTIVE)
                    : perDay(Report.of(cases, Measure.NEW_DEATHS), 0) / (fatal * exit);
            onsets = infectious * exit;
        }
        if (fromActive && first(cases, Measure.ACTIVE) > 0) {
            infectious = first(cases, Measure.ACTIVE);
        }
        double most = model.population() / 10;
        model = model.start(I, Math.min(most, Math.max(0.5, infectious)));
        if (all.contains(E)) {
            model = model.start(
                    E, Math.min(most, Math.max(0.5, onsets / -Math.log(oneDayOf(model, E)[all.indexOf(E)]))));
        }
        if (all.contains(D)) {
            model = model.start(D, Math.min(most, dead));
        }
        double removed = confirmed - model.start(I) - (all.contains(D) ? dead : 0);
        return all.contains(R) && model.start(R) == 0
                ? model.start(R, Math.min(5 * most, Math.max(0, removed)))
                : model;
    }

    /** Where one person in a compartment is a day later. */
    private static double[] oneDayOf(Model model, Compartment compartment) {
        Stepper stepper = new Stepper(model);
        double[] state = new double[stepper.start().length];
        state[model.compartments().indexOf(compartment)] = 1;
        stepper.control(1);
        stepper.advance(state, model.firstDay(), model.firstDay() + 1, (ignored, day) -> {});
        return state;
    }

    private static double first(CaseSeries cases, Measure measure) {
        return cases.has(measure) && cases.get(measure).on(1) > 0
                ? cases.get(measure).on(1)
                : 0;
    }

    private static double growth(List<Report> reports) {
        double growth = Math.log(perDay(reports, 1) / perDay(reports, 0)) / 7;
        return reports.stream().anyMatch(report -> report.since() > 7)
                ? Math.max(-FASTEST_GROWTH, Math.min(FASTEST_GROWTH, growth))
                : 0;
    }

    /** The daily count in a week, with half a case added so that it is never zero. */
    private static double perDay(List<Report> reports, int week) {
        List<Report> inside = reports.stream()
                .filter(report -> (report.since() - 1) / 7 == week && report.value() >= 0)
                .toList();
        return (0.5 + inside.stream().mapToDouble(Report::value).sum())
                / Math.max(
                        7,
                        inside.stream()
                                .mapToInt(report -> report.day() - report.since())
                                .sum());
    }
}
