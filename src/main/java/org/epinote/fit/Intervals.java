package org.epinote.fit;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.epinote.Tabular;
import org.epinote.internal.Numbers;
import org.epinote.internal.Require;
import org.epinote.internal.TextTable;
import org.epinote.model.Compartment;
import org.epinote.model.Parameter;
import org.epinote.series.Band;
import org.epinote.series.Measure;
import org.epinote.series.Sample;
import org.epinote.series.TimeSeries;
import tech.tablesaw.api.Table;

/** Percentile intervals from a {@link Fit#bootstrap bootstrap}, around the fit's own estimates. They take the model as true. */
public final class Intervals implements Tabular {
    record Draw(Estimate estimate, TimeSeries r) {
        static Draw of(Estimate estimate) {
            return new Draw(estimate, estimate.r(estimate.simulate()));
        }
    }

    private final Fit fit;
    private final List<Draw> draws;
    private final double level;

    Intervals(Fit fit, List<Draw> draws, double level) {
        this.fit = fit;
        this.draws = draws;
        this.level = level;
    }

    /** The same refits at another level than 0.95. */
    public Intervals level(double share) {
        return new Intervals(fit, draws, Require.fraction("level", share));
    }

    public double level() {
        return level;
    }

    public Fit fit() {
        return fit;
    }

    /** R in each window. */
    public Band r() {
        return band(fit.r(), Draw::r);
    }

    /** A fitted parameter in each window. */
    public Band get(Parameter parameter) {
        return band(fit.get(parameter), draw -> draw.estimate.get(parameter));
    }

    /** The course of a compartment. */
    public Band get(Compartment compartment) {
        return band(
                fit.simulation().get(compartment),
                draw -> draw.estimate.simulate().get(compartment));
    }

    /** The expected course of a measure. Single reports scatter more widely. */
    public Band get(Measure measure) {
        TimeSeries centre = fit.simulation().get(measure);
        return band(
                centre.between(centre.firstDay() + (measure == measure.total() ? 0 : 1), centre.lastDay()),
                draw -> draw.estimate.simulate().get(measure));
    }

    private Band band(TimeSeries centre, Function<Draw, TimeSeries> of) {
        List<TimeSeries> drawn = draws.stream().map(of).toList();
        Band band = Band.of(
                centre,
                level,
                day -> Sample.of(
                        centre.name(),
                        drawn.stream().mapToDouble(series -> series.on(day)).toArray()));
        return new Band(band.lower(), centre, band.upper());
    }

    @Override
    public List<String> warnings() {
        long failed = draws.stream().filter(draw -> !draw.estimate.converged()).count();
        Stream<String> own = failed == 0
                ? Stream.empty()
                : Stream.of(
                        failed + " of " + draws.size() + " refits did not converge. Their best points are included.");
        return Stream.concat(fit.warnings().stream(), own).toList();
    }

    /** The fit's table, with a lower and an upper limit after each estimate. */
    @Override
    public Table toTable() {
        return fit.table(
                fit.data().name() + ": " + Numbers.readable(100 * level) + "% intervals from " + draws.size()
                        + " refits",
                parameter -> {
                    Band band = parameter.map(this::get).orElseGet(this::r);
                    String name = parameter.map(Parameter::toString).orElse("r");
                    return List.of(
                            band.centre().name(name),
                            band.lower().name(name + "_lower"),
                            band.upper().name(name + "_upper"));
                });
    }

    @Override
    public String toString() {
        return TextTable.of(this);
    }
}
