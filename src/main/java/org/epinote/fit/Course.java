package org.epinote.fit;

import java.util.Collection;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import org.epinote.model.Model;
import org.epinote.model.Stepper;
import org.epinote.series.Measure;

/** A model's totals by day of the case series, rewritten as a search tries one set of parameters after another. */
final class Course {
    final Stepper stepper;
    private final Measure[] measures;
    private final Map<Measure, double[]> byMeasure = new EnumMap<>(Measure.class);
    private final int shift;
    private final ObjIntConsumer<double[]> recorder;

    Course(Model model, Collection<Measure> observed, int days) {
        stepper = new Stepper(model);
        measures = observed.toArray(Measure[]::new);
        observed.forEach(measure -> byMeasure.put(measure, new double[days + 1]));
        shift = model.firstDay() - 1;
        recorder = (state, day) -> record(state, day - shift);
    }

    /** Returns the state on the last day, and leaves the given one as it is. */
    double[] run(double[] start, int firstDay, int lastDay) {
        double[] state = start.clone();
        record(state, firstDay);
        stepper.advance(state, firstDay + shift, lastDay + shift, recorder);
        return state;
    }

    private void record(double[] state, int day) {
        for (Measure measure : measures) {
            totals(measure)[day] = stepper.total(measure, state);
        }
    }

    double predict(Report report) {
        double[] total = totals(report.measure());
        return report.since() == report.day() ? total[report.day()] : total[report.day()] - total[report.since()];
    }

    private double[] totals(Measure measure) {
        return Objects.requireNonNull(byMeasure.get(measure));
    }
}
