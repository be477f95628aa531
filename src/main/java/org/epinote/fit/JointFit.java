package org.epinote.fit;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealMatrix;
import org.epinote.BadInputException;
import org.epinote.internal.Days;
import org.epinote.internal.Progress;
import org.epinote.internal.Require;
import org.epinote.model.Compartment;
import org.epinote.model.Model;
import org.epinote.model.Parameter;
import org.epinote.optim.Solution;
import org.epinote.series.CaseSeries;
import org.epinote.series.Measure;

/**
 * Fits all windows at once to new cases and deaths, as negative binomial counts, with a penalty on the change of each
 * parameter from window to window. The noise and the penalty's strength are learnt from the data. Each step returns
 * new settings.
 */
public final class JointFit {
    private static final int MOST_WINDOWS = 260;
    private static final int DRIFT_DAYS = 28;
    private static final int LEARNING_ROUNDS = 4;
    /** Before learning, a parameter is expected to change by this much in a week, as a logarithm. */
    private static final double USUAL_WEEKLY_CHANGE = 0.25;
    /** An outbreak starts at the first count with at least this many in the fortnight from it. */
    private static final int LEAST_COUNT = 10;

    enum Pace {
        EACH_WINDOW,
        DRIFTING,
        SHARED
    }

    private record Choice(Range range, Pace pace) {}

    private final Model model;
    private final int windowDays;
    private final List<Choice> choices;
    private final Set<Measure> observed;
    private final double change;

    private JointFit(Model model, int windowDays, List<Choice> choices, Set<Measure> observed, double change) {
        this.model = model;
        this.windowDays = windowDays;
        this.choices = choices;
        this.observed = observed;
        this.change = change;
    }

    /**
     * Seven-day windows. Unless you name parameters, transmission is free in each window, and with both cases and deaths
     * the fatality drifts. If nobody is infected in the model, its start is estimated too.
     */
    public static JointFit of(Model model) {
        return new JointFit(model, 7, List.of(), Set.of(), Double.NaN);
    }

    public JointFit windowDays(int days) {
        return new JointFit(model, Require.within("windowDays", days, 1, Days.MOST), choices, observed, change);
    }

    /** Estimates a parameter in each window, between bounds above 0. */
    public JointFit free(Parameter parameter, double least, double most) {
        return plus(parameter, least, most, Pace.EACH_WINDOW);
    }

    /** Estimates a parameter every four weeks, and interpolates between. */
    public JointFit drifting(Parameter parameter, double least, double most) {
        return plus(parameter, least, most, Pace.DRIFTING);
    }

    /** Estimates one value of a parameter for the whole period. */
    public JointFit shared(Parameter parameter, double least, double most) {
        return plus(parameter, least, most, Pace.SHARED);
    }

    private JointFit plus(Parameter parameter, double least, double most, Pace pace) {
        Choice choice = new Choice(Range.of(model, parameter, least, most), pace);
        Require.positive("The lower bound of " + parameter, least);
        List<Choice> all = Stream.concat(
                        choices.stream()
                                .filter(other -> !other.range.parameter().equals(parameter)),
                        Stream.of(choice))
                .sorted(Comparator.comparing(Choice::pace))
                .toList();
        return new JointFit(model, windowDays, all, observed, change);
    }

    /** Follows new cases or new deaths. If neither is named: those that the data has. */
    public JointFit observe(Measure measure) {
        Require.that(
                measure != measure.total(),
                "A joint fit follows NEW_CASES and NEW_DEATHS, not %s, because the errors of a total are not independent.",
                measure);
        Set<Measure> more = new TreeSet<>(observed);
        more.add(measure);
        return new JointFit(model, windowDays, choices, more, change);
    }

    /** Fixes the penalty: a free parameter's typical relative change from one window to the next, such as 0.2. */
    public JointFit typicalChange(double relative) {
        return new JointFit(model, windowDays, choices, observed, Require.positive("typicalChange", relative));
    }

    public Fit fit(CaseSeries given) {
        List<String> notes = new ArrayList<>();
        List<Measure> measures = measures(given);
        CaseSeries cases = Start.isGiven(model) ? given : fromOutbreak(given, measures, notes);
        List<Report> all = measures.stream()
                .flatMap(measure -> Report.of(cases, measure).stream())
                .toList();
        List<Report> reports =
                all.stream().filter(report -> report.value() >= 0).toList();
        if (reports.size() < all.size()) {
            notes.add(
                    (all.size() - reports.size())
                            + " negative count(s) are left out of the fit. repairFalls() or --repair falls takes them off earlier days.");
        }
        Model dated = Start.dated(model, given);
        JointProblem problem = new JointProblem(
                curve(dated, cases, Estimate.edges(cases, windowDays), reports),
                this::usualStep,
                measure -> new CountNoise(0.2));

        double[] unknowns = problem.firstGuess();
        try (Progress progress = Progress.start("Joint fit", LEARNING_ROUNDS)) {
            for (int round = 0; round < LEARNING_ROUNDS; round++) {
                unknowns = problem.solve(unknowns, 1e-3).point();
                problem.learn(unknowns, path -> Double.isNaN(change) || path.stride() > 1, this::usualStep);
                progress.advance();
            }
        }
        Solution solution = problem.solve(unknowns, 1e-6);
        double[] best = solution.point();
        RealMatrix spread = problem.spread(best);
        double[] means = problem.curve.means(best);
        Estimate estimate = problem.curve.estimate(best, (path, window) -> {
            List<Flag.Kind> kinds = new ArrayList<>(convergence(solution));
            path.range().boundAt(path.value(best, window)).ifPresent(kinds::add);
            if (spread.getRowVector(path.offset() + path.nearestKnot(window)).getNorm() > 1) {
                kinds.add(Flag.Kind.NOT_IDENTIFIABLE);
            }
            return kinds;
        });
        return new Fit("Joint fit", cases, List.copyOf(problem.noise.keySet()), estimate, notes, () -> random -> {
            JointProblem drawn = problem.resample(best, means, random);
            Solution refit = drawn.solve(best, 1e-3);
            return drawn.curve.estimate(refit.point(), (path, window) -> convergence(refit));
        });
    }

    private static List<Flag.Kind> convergence(Solution solution) {
        return solution.stopReason().converged() ? List.of() : List.of(Flag.Kind.NOT_CONVERGED);
    }

    List<Measure> measures(CaseSeries cases) {
        List<Measure> measures = observed.isEmpty() ? Report.freshMeasures(cases, model) : List.copyOf(observed);
        Require.that(
                !measures.isEmpty(),
                "%s has no confirmed cases or deaths that %s can follow. For active cases use WindowedFit.",
                cases.name(),
                model.name());
        return measures;
    }

    /** Skips the zeros and lone imports before an outbreak, which no rate of transmission explains. */
    private static CaseSeries fromOutbreak(CaseSeries cases, List<Measure> measures, List<String> notes) {
        int since = measures.stream()
                .map(measure -> Report.of(cases, measure))
                .flatMap(reports -> reports.stream()
                        .filter(first -> first.value() > 0
                                && reports.stream()
                                                .filter(r -> r.day() >= first.day() && r.day() < first.day() + 14)
                                                .mapToDouble(Report::value)
                                                .sum()
                                        >= LEAST_COUNT)
                        .limit(1))
                .mapToInt(Report::since)
                .min()
                .orElseThrow(() -> new BadInputException(cases.name() + " has too few cases to fit: no fortnight has "
                        + LEAST_COUNT + ". Use a longer period or a larger region."));
        LocalDate from = cases.firstDate().plusDays(since - 1L);
        if (since > 1) {
            notes.add("The fit starts on " + from + ", where the outbreak does: no earlier fortnight has " + LEAST_COUNT
                    + " cases.");
        }
        return cases.between(from, cases.lastDate());
    }

    JointCurve curve(Model dated, CaseSeries cases, int[] edges, List<Report> reports) {
        int windows = edges.length - 1;
        Require.that(
                windows <= MOST_WINDOWS,
                "A joint fit has at most %d windows, but this has %d. Lengthen windowDays, or cut the data.",
                MOST_WINDOWS,
                windows);
        Require.that(
                reports.size() >= 3,
                "%s has only %d usable report(s). A fit needs 3 or more.",
                cases.name(),
                reports.size());
        boolean both = reports.stream().map(Report::measure).distinct().count() > 1;
        List<Knots> paths = new ArrayList<>();
        for (Choice choice : choices.isEmpty() ? usual(both, Pace.DRIFTING).choices : choices) {
            int stride =
                    switch (choice.pace) {
                        case EACH_WINDOW -> 1;
                        case DRIFTING -> Math.max(1, DRIFT_DAYS / windowDays);
                        case SHARED -> 0;
                    };
            paths.add(Knots.over(
                    windows,
                    choice.range,
                    stride,
                    paths.stream().mapToInt(Knots::count).sum()));
        }
        boolean casesSeen = reports.stream().anyMatch(report -> report.measure() == Measure.NEW_CASES);
        Model started = Start.of(
                dated, casesSeen || !cases.has(Measure.CONFIRMED) ? cases : cases.without(Measure.CONFIRMED), false);
        List<Compartment> seeded = Start.isGiven(dated)
                ? List.of()
                : Stream.of(Compartment.E, Compartment.I)
                        .filter(started.compartments()::contains)
                        .toList();
        return new JointCurve(started, edges, paths, seeded, reports);
    }

    /** Frees transmission, and the parameter that ties deaths to cases, which only the two together can show. */
    JointFit usual(boolean casesAndDeaths, Pace ofDeadliness) {
        JointFit settings = free(Parameter.TRANSMISSION, 0.001, 5);
        for (Parameter deadliness : List.of(Parameter.FATALITY, Parameter.DEATH_RATE)) {
            if (casesAndDeaths && model.parameters().contains(deadliness)) {
                settings = settings.plus(deadliness, 1e-5, 1, ofDeadliness);
            }
        }
        return settings;
    }

    private double usualStep(Knots path) {
        return path.stride() == 1 && !Double.isNaN(change)
                ? change
                : USUAL_WEEKLY_CHANGE * Math.sqrt(path.stride() * windowDays / 7.0);
    }

    @Override
    public String toString() {
        return "Joint fit of " + model.name() + " in " + windowDays + "-day windows";
    }
}
