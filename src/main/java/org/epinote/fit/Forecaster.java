package org.epinote.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epinote.BadInputException;
import org.epinote.internal.Parallel;
import org.epinote.internal.Require;
import org.epinote.internal.Seeds;
import org.epinote.model.Model;
import org.epinote.model.Parameter;
import org.epinote.optim.Solution;
import org.epinote.series.CaseSeries;
import org.epinote.series.Measure;
import org.jspecify.annotations.Nullable;

/**
 * Forecasts weekly new cases and deaths. It fits a model to the last weeks' totals, then runs it on many times with its
 * parameters drawn from the fit and left to wander. Each step returns new settings.
 */
public final class Forecaster {
    private static final int LEAST_WEEKS = 4;
    private static final int LEAST_COUNT = 10;

    // Chosen on the training half of the countries in the backtest benchmark.
    private static final int HISTORY_WEEKS = 6;
    private static final double TRANSMISSION_STEP = 0.35;
    private static final double FATALITY_STEP = 0.2;
    private static final double LEAST_DISPERSION = 0.001;
    /** The share of the roughness in weekly totals that is taken as noise, not as real change. */
    private static final double NOISE_SHARE = 0.25;

    private final Model model;
    private final int weeks;
    private final int windowDays;
    private final long seed;

    private Forecaster(Model model, int weeks, int windowDays, long seed) {
        this.model = model;
        this.weeks = weeks;
        this.windowDays = windowDays;
        this.seed = seed;
    }

    /** Four weeks ahead, with seed 1. The model must have nobody infected: its start is estimated. */
    public static Forecaster of(Model model) {
        Require.that(
                !Start.isGiven(model),
                "A forecast estimates who is infected from the last weeks, but %s has a start of its own. Leave out start(...).",
                model.name());
        return new Forecaster(model, 4, 7, 1);
    }

    public Forecaster weeksAhead(int count) {
        return new Forecaster(model, Require.within("weeksAhead", count, 1, 12), windowDays, seed);
    }

    /** How long the fitted parameters hold before they may change. The default is 7. */
    public Forecaster windowDays(int days) {
        return new Forecaster(model, weeks, Require.within("windowDays", days, 1, 7 * LEAST_WEEKS), seed);
    }

    public Forecaster seed(long value) {
        return new Forecaster(model, weeks, windowDays, value);
    }

    /** Forecasts the weeks after the last date. */
    public Forecast forecast(CaseSeries cases) {
        String obstacle = obstacle(cases);
        if (obstacle != null) {
            throw new BadInputException(cases.name() + " cannot be forecast from " + cases.lastDate() + ": " + obstacle
                    + ". Use a longer period or a larger region.");
        }
        CaseSeries recent = recent(cases);
        List<Report> all = weeklyReports(recent);
        List<Report> reports =
                all.stream().filter(report -> report.value() >= 0).toList();
        List<Measure> measures =
                reports.stream().map(Report::measure).distinct().toList();
        JointFit settings =
                JointFit.of(model).windowDays(windowDays).usual(measures.size() > 1, JointFit.Pace.EACH_WINDOW);
        JointCurve curve = settings.curve(model, recent, Estimate.edges(recent, windowDays), reports);
        JointProblem problem = new JointProblem(
                curve, path -> weeklyStep(path) * Math.sqrt(windowDays / 7.0), measure -> roughness(reports, measure));
        Solution solution = problem.solve(problem.firstGuess(), 1e-5);

        List<String> warnings = new ArrayList<>(solution.warnings());
        if (reports.size() < all.size()) {
            warnings.add((all.size() - reports.size()) + " negative weekly total(s) are left out of the fit.");
        }
        return new Forecast(
                cases,
                new Futures(problem, solution.point(), Forecaster::weeklyStep).draw(weeks, Seeds.stream(seed, 0)),
                warnings);
    }

    /** Forecasts from each past week with only the data up to it, and scores the results. */
    public Backtest backtest(CaseSeries cases) {
        Require.that(
                !cases.usesLaterData(),
                "%s was smoothed or repaired with later reports, which would leak the future into a backtest. Backtest it as reported.",
                cases.name());
        Set<Integer> reported = Arrays.stream(
                        cases.get(JointFit.of(model).measures(cases).get(0).total())
                                .days())
                .boxed()
                .collect(Collectors.toSet());
        List<CaseSeries> origins = IntStream.iterate(cases.days() - 7, day -> day > 7 * LEAST_WEEKS, day -> day - 7)
                .sorted()
                .filter(reported::contains)
                .mapToObj(day ->
                        cases.between(cases.firstDate(), cases.firstDate().plusDays(day - 1L)))
                .toList();
        List<CaseSeries> usable =
                origins.stream().filter(known -> obstacle(known) == null).toList();
        Require.that(
                !usable.isEmpty(),
                "%s cannot be backtested: that needs %d weeks with %d or more cases, and a week after them. Use a longer period.",
                cases.name(),
                LEAST_WEEKS,
                LEAST_COUNT);
        List<Forecast> forecasts =
                Parallel.map("Backtest", usable.size(), Parallel.cores(), i -> forecast(usable.get(i)));
        return new Backtest(cases, forecasts, origins.size() - usable.size());
    }

    private @Nullable String obstacle(CaseSeries cases) {
        List<Report> reports = weeklyReports(recent(cases)).stream()
                .filter(report -> report.value() >= 0)
                .toList();
        if (reports.stream().map(Report::day).distinct().count() < LEAST_WEEKS) {
            return "it has under " + LEAST_WEEKS + " weeks of reports";
        }
        return reports.stream().mapToDouble(Report::value).sum() < LEAST_COUNT
                ? "its last weeks have under " + LEAST_COUNT + " cases"
                : null;
    }

    /** Whole weeks back from the last date, from the first that has any count. */
    private CaseSeries recent(CaseSeries cases) {
        int back = Math.min(HISTORY_WEEKS, (cases.days() - 1) / 7);
        CaseSeries weeksBack = cases.between(cases.lastDate().minusWeeks(back), cases.lastDate());
        int since = weeklyReports(weeksBack).stream()
                .filter(report -> report.value() > 0)
                .mapToInt(Report::since)
                .min()
                .orElse(1);
        return weeksBack.between(
                weeksBack
                        .firstDate()
                        .plusDays(Math.max(0, Math.min(since - 1, weeksBack.days() - 1 - 7 * LEAST_WEEKS))),
                cases.lastDate());
    }

    private List<Report> weeklyReports(CaseSeries cases) {
        return Report.freshMeasures(cases, model).stream()
                .flatMap(measure -> Report.weekly(Report.of(cases, measure)).stream())
                .toList();
    }

    /** Noise from how far each week is from the mean of its neighbours, beyond what Poisson counts would be. */
    private static CountNoise roughness(List<Report> reports, Measure measure) {
        double[] rates = reports.stream()
                .filter(report -> report.measure() == measure)
                .mapToDouble(report -> 0.5 + 7 * report.value() / (report.day() - report.since()))
                .toArray();
        double excess = 0;
        double weight = 0;
        for (int i = 1; i + 1 < rates.length; i++) {
            double level = (rates[i - 1] + rates[i] + rates[i + 1]) / 3;
            double kink = (rates[i] - Math.sqrt(rates[i - 1] * rates[i + 1])) / level;
            excess += Math.sqrt(level) * (kink * kink / 1.5 - 1 / level);
            weight += Math.sqrt(level);
        }
        return new CountNoise(LEAST_DISPERSION + (weight > 0 ? NOISE_SHARE * Math.max(0, excess / weight) : 0.1));
    }

    private static double weeklyStep(Knots path) {
        return path.range().parameter().equals(Parameter.TRANSMISSION) ? TRANSMISSION_STEP : FATALITY_STEP;
    }

    @Override
    public String toString() {
        return "Forecaster with " + model.name() + ", " + weeks + " weeks ahead";
    }
}
