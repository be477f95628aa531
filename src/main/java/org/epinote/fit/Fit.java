package org.epinote.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.epinote.Tabular;
import org.epinote.internal.Parallel;
import org.epinote.internal.Require;
import org.epinote.internal.Rows;
import org.epinote.internal.Seeds;
import org.epinote.internal.TextTable;
import org.epinote.model.Model;
import org.epinote.model.Parameter;
import org.epinote.model.Simulation;
import org.epinote.series.CaseSeries;
import org.epinote.series.Measure;
import org.epinote.series.TimeSeries;
import tech.tablesaw.api.Table;

/** A model fitted to a case series. Its windows share their end days, and each value is dated by its window's last day. */
public final class Fit implements Tabular {
    private static final int MOST_REFITS = 5000;

    private final String method;
    private final CaseSeries data;
    private final List<Measure> observed;
    private final Estimate estimate;
    private final Simulation simulation;
    private final List<String> notes;
    private final Supplier<Function<UniformRandomProvider, Estimate>> refitter;

    Fit(
            String method,
            CaseSeries data,
            List<Measure> observed,
            Estimate estimate,
            List<String> notes,
            Supplier<Function<UniformRandomProvider, Estimate>> refitter) {
        this.method = method;
        this.data = data;
        this.observed = observed;
        this.estimate = estimate;
        this.notes = notes;
        this.refitter = refitter;
        simulation = estimate.simulate();
    }

    /** The fitted model. Run it past the data and it keeps the last window's values. */
    public Model model() {
        return estimate.model();
    }

    /** The fitted model's course over the data. */
    public Simulation simulation() {
        return simulation;
    }

    public CaseSeries data() {
        return data;
    }

    /** The measures that were followed. */
    public List<Measure> observed() {
        return observed;
    }

    /** {@link Simulation#rEff()} in each window. */
    public TimeSeries r() {
        return estimate.r(simulation);
    }

    /** A fitted parameter in each window. */
    public TimeSeries get(Parameter parameter) {
        return estimate.get(parameter);
    }

    /** The model minus the data, for each report of a measure. */
    public TimeSeries residuals(Measure measure) {
        List<Report> reports = Report.of(data, measure);
        double[] fitted = new Target(Map.of(measure, 1.0), reports).fitted(model(), data.days());
        Arrays.setAll(fitted, i -> fitted[i] - reports.get(i).value());
        return TimeSeries.of(
                        measure.label(),
                        reports.stream()
                                .mapToInt(report -> report.day() + model().firstDay() - 1)
                                .toArray(),
                        fitted)
                .dayZero(model().dayZero().orElseThrow());
    }

    /** The unweighted sum of squared residuals of the observed measures, with each report counted once. */
    public double sumOfSquares() {
        return observed.stream()
                .mapToDouble(measure ->
                        residuals(measure).map(error -> error * error).sum())
                .sum();
    }

    public List<Flag> flags() {
        return estimate.windows().stream()
                .flatMap(window -> window.flags().stream())
                .toList();
    }

    /** Refits to resampled data on all cores. The same seed gives the same intervals on any number of them. */
    public Intervals bootstrap(int refits, long seed) {
        Require.within("refits", refits, 20, MOST_REFITS);
        Function<UniformRandomProvider, Estimate> refit = refitter.get();
        return new Intervals(
                this,
                Parallel.map(
                        "Bootstrap",
                        refits,
                        Parallel.cores(),
                        i -> Intervals.Draw.of(refit.apply(Seeds.stream(seed, i)))),
                0.95);
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(notes);
        flags().stream()
                .collect(Collectors.groupingBy(
                        flag -> flag.parameter() + " is " + flag.kind(), LinkedHashMap::new, Collectors.counting()))
                .forEach((what, count) -> warnings.add(
                        what + " in " + count + " of " + estimate.windows().size() + " windows."));
        return warnings;
    }

    /** One row for each window. */
    @Override
    public Table toTable() {
        return table(
                method + " to " + data.name(),
                parameter -> List.of(parameter.map(this::get).orElseGet(() -> r().name("r"))));
    }

    /** Lays out the given columns for R, which has no parameter, and for each fitted parameter. */
    Table table(String title, Function<Optional<Parameter>, List<TimeSeries>> columnsFor) {
        List<TimeSeries> columns = Stream.concat(
                        Stream.of(Optional.<Parameter>empty()),
                        estimate.windows().get(0).values().keySet().stream().map(Optional::of))
                .flatMap(parameter -> columnsFor.apply(parameter).stream())
                .toList();
        List<String> names = new ArrayList<>(List.of("first_day", "last_day", "from", "to"));
        columns.forEach(column -> names.add(column.name()));
        names.add("flags");
        Rows rows = new Rows(title, names);
        for (Estimate.Window window : estimate.windows()) {
            TimeSeries calendar = columns.get(0);
            List<Object> cells = new ArrayList<>(List.of(
                    window.firstDay(),
                    window.lastDay(),
                    calendar.date(window.firstDay()),
                    calendar.date(window.lastDay())));
            columns.forEach(column -> cells.add(column.on(window.lastDay())));
            cells.add(window.flags().stream().map(Flag::toString).collect(Collectors.joining("; ")));
            rows.add(cells.toArray());
        }
        return rows.toTable();
    }

    @Override
    public String toString() {
        return TextTable.of(this);
    }
}
