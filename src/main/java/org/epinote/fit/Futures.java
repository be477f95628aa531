package org.epinote.fit;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.epinote.series.Measure;
import org.epinote.series.Sample;

/** Runs a fitted model on past its data many times, from an uncertain state and with wandering parameters. */
final class Futures {
    private static final int DRAWS = 1000;
    private static final double STEP = 1e-5;
    /** The share of the way to R = 1 that transmission goes each week, as a logarithm. Chosen like {@link Forecaster}'s. */
    private static final double PULL_TO_STEADY = 0.35;

    private final JointProblem problem;
    private final JointCurve curve;
    private final ToDoubleFunction<Knots> weeklyStep;
    private final double[] lastState;
    private final RealVector ending;
    private final RealMatrix endingSpread;
    private final double steadyTransmission;

    Futures(JointProblem problem, double[] best, ToDoubleFunction<Knots> weeklyStep) {
        this.problem = problem;
        this.weeklyStep = weeklyStep;
        curve = problem.curve;
        ending = ending(best);
        lastState = curve.lastState();
        // Drawing whole histories from the normal approximation would stray from the data as growth compounds, so the
        // approximation is carried over to how the history ends.
        RealMatrix slopes = new Array2DRowRealMatrix(ending.getDimension(), best.length);
        for (int j = 0; j < best.length; j++) {
            double[] moved = best.clone();
            moved[j] -= STEP;
            slopes.setColumnVector(j, ending.subtract(ending(moved)).mapDivide(STEP));
        }
        endingSpread = slopes.multiply(problem.spread(best));
        steadyTransmission = Math.exp(ending.getEntry(0))
                / curve.estimate(best, (path, window) -> List.of())
                        .simulate()
                        .rEffWithImmunity()
                        .last();
    }

    /** The logarithms of the last window's parameters, then of the infected at its end. */
    private RealVector ending(double[] unknowns) {
        curve.means(unknowns);
        return new ArrayRealVector(DoubleStream.concat(
                        curve.paths.stream().mapToDouble(path -> path.value(unknowns, curve.windows() - 1)),
                        Arrays.stream(curve.seedEntries).mapToDouble(entry -> Math.max(1e-9, curve.lastState()[entry])))
                .map(Math::log)
                .toArray());
    }

    /** The totals of each measure in each coming week. */
    Map<Measure, List<Sample>> draw(int weeks, UniformRandomProvider random) {
        List<Measure> measures = List.copyOf(problem.noise.keySet());
        List<CountNoise> noise = List.copyOf(problem.noise.values());
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        int today = curve.edges[curve.windows()];
        Course future = new Course(curve.model, measures, today + 7 * weeks);
        double[][][] counts = new double[measures.size()][weeks][DRAWS];
        for (int d = 0; d < DRAWS; d++) {
            double[] values = ending.add(endingSpread.operate(
                            new ArrayRealVector(normal.samples(curve.size).toArray())))
                    .map(Math::exp)
                    .toArray();
            double[] state = lastState.clone();
            for (int s = 0; s < curve.seedEntries.length; s++) {
                state[curve.seedEntries[s]] = Math.min(curve.model.population(), values[curve.paths.size() + s]);
            }
            for (int week = 0; week < weeks; week++) {
                // Neither growth nor decline tends to last.
                values[0] *= Double.isFinite(steadyTransmission)
                        ? Math.pow(steadyTransmission / values[0], PULL_TO_STEADY)
                        : 1;
                for (int p = 0; p < curve.paths.size(); p++) {
                    Knots path = curve.paths.get(p);
                    values[p] =
                            path.range().clamp(values[p] * Math.exp(weeklyStep.applyAsDouble(path) * normal.sample()));
                    future.stepper.set(path.range().parameter(), values[p]);
                }
                int since = today + 7 * week;
                state = future.run(state, since, since + 7);
                for (int m = 0; m < measures.size(); m++) {
                    counts[m][week][d] = noise.get(m)
                            .draw(
                                    Math.max(1e-9, future.predict(new Report(measures.get(m), since, since + 7, 0))),
                                    random);
                }
            }
        }
        Map<Measure, List<Sample>> samples = new EnumMap<>(Measure.class);
        for (int m = 0; m < measures.size(); m++) {
            String name = measures.get(m).label();
            samples.put(
                    measures.get(m),
                    Arrays.stream(counts[m])
                            .map(drawn -> Sample.of(name, drawn))
                            .toList());
        }
        return samples;
    }
}
