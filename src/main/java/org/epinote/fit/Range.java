package org.epinote.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.epinote.internal.Require;
import org.epinote.model.Model;
import org.epinote.model.Parameter;
import org.epinote.optim.LeastSquares;
import org.epinote.optim.Residuals;

/** A parameter to estimate, and its bounds. */
record Range(Parameter parameter, double least, double most) {
    static Range of(Model model, Parameter parameter, double least, double most) {
        Require.ordered(parameter.toString(), least, most);
        // The model knows whether it has the parameter, and which values that may take.
        model.set(parameter, least).set(parameter, most);
        return new Range(parameter, least, most);
    }

    static List<Range> plus(List<Range> ranges, Range range) {
        return Stream.concat(
                        ranges.stream().filter(other -> !other.parameter.equals(range.parameter)), Stream.of(range))
                .toList();
    }

    double clamp(double value) {
        return Math.max(least, Math.min(most, value));
    }

    /** Least squares searches over rates, in which the equations are linear. The change is its own inverse. */
    double flip(double value) {
        return parameter.isDuration() ? 1 / value : value;
    }

    static LeastSquares problem(Residuals residuals, List<Range> ranges, double[] values) {
        double[] start = new double[values.length];
        Arrays.setAll(start, i -> ranges.get(i).flip(ranges.get(i).clamp(values[i])));
        LeastSquares problem = LeastSquares.of(point -> residuals.at(values(ranges, point)), start)
                .tolerance(1e-8);
        for (int i = 0; i < start.length; i++) {
            Range range = ranges.get(i);
            double a = range.flip(range.least);
            double b = range.flip(range.most);
            problem = problem.bounds(i, Math.min(a, b), Math.max(a, b));
        }
        return problem;
    }

    static double[] values(List<Range> ranges, double[] point) {
        double[] values = new double[point.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = ranges.get(i).clamp(ranges.get(i).flip(point[i]));
        }
        return values;
    }

    /** The flag for a value within a thousandth of a bound, if it is. */
    Optional<Flag.Kind> boundAt(double value) {
        double near = 1e-3 * Math.min(most - least, Math.max(value, 1e-3));
        return least == most
                ? Optional.empty()
                : value - least <= near
                        ? Optional.of(Flag.Kind.AT_LOWER_BOUND)
                        : most - value <= near ? Optional.of(Flag.Kind.AT_UPPER_BOUND) : Optional.empty();
    }
}
