package org.epinote.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.epinote.model.Compartment;
import org.epinote.optim.LeastSquares;
import org.epinote.optim.Residuals;
import org.epinote.optim.Solution;
import org.epinote.series.Measure;
import org.jspecify.annotations.Nullable;

/**
 * The penalised likelihood of a joint fit as least squares: a deviance residual for each report, then one residual for
 * each belief about the unknowns. Not for sharing between threads.
 */
final class JointProblem {
    /** The unknown {@code index}, less the one before it if it is a step of a path, is near {@code centre}. */
    private record Belief(int index, @Nullable Knots stepOf, double centre, double sd) {}

    /** How far, as a logarithm, a parameter may be from the model's value before the penalty bites. */
    private static final double VAGUE_SD = 3;

    private static final double EXPOSED_SD = 1.5;
    private static final double INFECTIOUS_SD = 0.7;
    private static final int LOOK_AHEAD_DAYS = 21;

    final JointCurve curve;
    final Map<Measure, CountNoise> noise = new EnumMap<>(Measure.class);
    private final List<Belief> beliefs = new ArrayList<>();
    private final double[] lower;
    private final double[] upper;

    JointProblem(JointCurve curve, ToDoubleFunction<Knots> stepSd, Function<Measure, CountNoise> firstNoise) {
        this.curve = curve;
        lower = new double[curve.size];
        upper = new double[curve.size];
        curve.reports.forEach(report -> noise.computeIfAbsent(report.measure(), firstNoise));
        for (Knots path : curve.paths) {
            Range range = path.range();
            Arrays.fill(lower, path.offset(), path.offset() + path.count(), Math.log(range.least()));
            Arrays.fill(upper, path.offset(), path.offset() + path.count(), Math.log(range.most()));
            beliefs.add(new Belief(
                    path.offset(), null, Math.log(range.clamp(curve.model.get(range.parameter()))), VAGUE_SD));
            for (int k = 1; k < path.count(); k++) {
                beliefs.add(new Belief(path.offset() + k, path, 0, stepSd.applyAsDouble(path)));
            }
        }
        for (int s = 0; s < curve.seeded.size(); s++) {
            Compartment seed = curve.seeded.get(s);
            lower[curve.seedIndex(s)] = Math.log(1e-3);
            upper[curve.seedIndex(s)] = Math.log(curve.model.population() / 6);
            beliefs.add(new Belief(
                    curve.seedIndex(s),
                    null,
                    Math.log(curve.model.start(seed)),
                    seed.equals(Compartment.I) ? INFECTIOUS_SD : EXPOSED_SD));
        }
    }

    /** Growth compounds, so a flat first guess can be out by orders of magnitude. This one tracks the data window by window. */
    double[] firstGuess() {
        double[] unknowns = new double[curve.size];
        beliefs.forEach(
                belief -> unknowns[belief.index] = belief.stepOf == null ? belief.centre : unknowns[belief.index - 1]);
        Knots lead = curve.paths.get(0);
        Measure followed = curve.reports.get(0).measure();
        for (int w = 0; lead.stride() == 1 && w < curve.windows(); w++) {
            int window = w;
            int end = IntStream.range(w + 1, curve.windows())
                    .filter(e -> curve.edges[e] >= curve.edges[window] + LOOK_AHEAD_DAYS)
                    .findFirst()
                    .orElse(curve.windows());
            int[] near = IntStream.range(0, curve.reports.size())
                    .filter(i -> {
                        Report report = curve.reports.get(i);
                        return report.measure() == followed
                                && report.day() > curve.edges[window]
                                && report.day() <= curve.edges[end];
                    })
                    .toArray();
            int index = lead.offset() + w;
            double before = unknowns[index];
            Residuals residuals = trial -> {
                Arrays.fill(unknowns, index, lead.offset() + lead.count(), trial[0]);
                double[] means = curve.means(unknowns, window, end, true);
                return DoubleStream.concat(
                                Arrays.stream(near).mapToDouble(i -> residual(i, means[i])),
                                DoubleStream.of((trial[0] - before) / 0.5))
                        .toArray();
            };
            residuals.at(LeastSquares.of(residuals, before)
                    .bounds(0, lower[index], upper[index])
                    .tolerance(1e-2)
                    .solve()
                    .point());
        }
        return unknowns;
    }

    Solution solve(double[] from, double tolerance) {
        LeastSquares problem = LeastSquares.of(this::residuals, from)
                .jacobian(this::jacobian)
                .tolerance(tolerance)
                .maxEvaluations(300);
        for (int j = 0; j < from.length; j++) {
            problem = problem.bounds(j, lower[j], upper[j]);
        }
        return problem.solve();
    }

    private double residual(int report, double mean) {
        return noiseOf(report).residual(curve.reports.get(report).value(), mean);
    }

    private CountNoise noiseOf(int report) {
        return Objects.requireNonNull(noise.get(curve.reports.get(report).measure()));
    }

    private static double believed(Belief belief, double[] unknowns) {
        return unknowns[belief.index] - (belief.stepOf == null ? 0 : unknowns[belief.index - 1]);
    }

    private double[] residuals(double[] unknowns) {
        double[] means = curve.means(unknowns);
        double[] residuals = new double[means.length + beliefs.size()];
        for (int i = 0; i < means.length; i++) {
            residuals[i] = residual(i, means[i]);
        }
        for (int b = 0; b < beliefs.size(); b++) {
            Belief belief = beliefs.get(b);
            residuals[means.length + b] = (believed(belief, unknowns) - belief.centre) / belief.sd;
        }
        return residuals;
    }

    private double[][] jacobian(double[] unknowns) {
        double[] means = curve.means(unknowns);
        double[] weights = new double[means.length];
        Arrays.setAll(weights, i -> noiseOf(i).slope(curve.reports.get(i).value(), means[i]));
        double[][] columns = curve.slopes(unknowns, means);
        for (int j = 0; j < columns.length; j++) {
            columns[j] = Arrays.copyOf(columns[j], means.length + beliefs.size());
            for (int i = 0; i < means.length; i++) {
                columns[j][i] *= weights[i];
            }
        }
        for (int b = 0; b < beliefs.size(); b++) {
            Belief belief = beliefs.get(b);
            columns[belief.index][means.length + b] = 1 / belief.sd;
            if (belief.stepOf != null) {
                columns[belief.index - 1][means.length + b] = -1 / belief.sd;
            }
        }
        return columns;
    }

    /** A matrix L for which L Lᵀ is the covariance of the unknowns, in the normal approximation at a solution. */
    RealMatrix spread(double[] unknowns) {
        return spread(jacobian(unknowns));
    }

    private RealMatrix spread(double[][] jacobian) {
        RealMatrix triangle = new QRDecomposition(new Array2DRowRealMatrix(jacobian, false).transpose())
                .getR()
                .getSubMatrix(0, curve.size - 1, 0, curve.size - 1);
        return new LUDecomposition(triangle, 0).getSolver().getInverse();
    }

    /**
     * Re-estimates each measure's noise, and for the paths asked the size of a step, by one round of the marginal
     * likelihood update (MacKay 1992). A step's size is pulled towards {@code usualStep} as if by two more steps.
     */
    void learn(double[] unknowns, Predicate<Knots> adapts, ToDoubleFunction<Knots> usualStep) {
        double[][] jacobian = jacobian(unknowns);
        RealMatrix whitened = spread(jacobian).transpose().multiply(new Array2DRowRealMatrix(jacobian, false));
        IntToDoubleFunction leverage =
                row -> Math.pow(whitened.getColumnVector(row).getNorm(), 2);
        double[] means = curve.means(unknowns);
        noise.replaceAll((measure, old) -> {
            int[] rows = IntStream.range(0, means.length)
                    .filter(i -> curve.reports.get(i).measure() == measure)
                    .toArray();
            double unspent = Math.max(
                    0.25,
                    1 - Arrays.stream(rows).mapToDouble(leverage).average().orElseThrow());
            CountNoise seen = CountNoise.fit(
                    Arrays.stream(rows)
                            .mapToDouble(i -> curve.reports.get(i).value())
                            .toArray(),
                    Arrays.stream(rows).mapToDouble(i -> means[i]).toArray());
            return new CountNoise(seen.dispersion() / unspent);
        });
        for (Knots path : curve.paths.stream().filter(adapts).toList()) {
            int[] steps = IntStream.range(0, beliefs.size())
                    .filter(b -> path.equals(beliefs.get(b).stepOf))
                    .toArray();
            double squares = Arrays.stream(steps)
                    .mapToDouble(b -> Math.pow(believed(beliefs.get(b), unknowns), 2))
                    .sum();
            double determined = Arrays.stream(steps)
                    .mapToDouble(b -> 1 - leverage.applyAsDouble(means.length + b))
                    .sum();
            double sd = Math.sqrt((squares + 2 * Math.pow(usualStep.applyAsDouble(path), 2)) / (determined + 2));
            Arrays.stream(steps).forEach(b -> beliefs.set(b, new Belief(beliefs.get(b).index, path, 0, sd)));
        }
    }

    /**
     * The problem with counts drawn around the fitted means, and the beliefs' centres drawn around the fit too. Without
     * the second, intervals would leave out the error that smoothing makes (Bardsley, Solonen, Haario and Laine 2014).
     */
    JointProblem resample(double[] unknowns, double[] means, UniformRandomProvider random) {
        List<Report> drawn = IntStream.range(0, means.length)
                .mapToObj(i -> curve.reports.get(i).withValue(noiseOf(i).draw(means[i], random)))
                .toList();
        JointProblem next = new JointProblem(
                curve.withReports(drawn), path -> 1, measure -> Objects.requireNonNull(noise.get(measure)));
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        next.beliefs.clear();
        beliefs.forEach(belief -> next.beliefs.add(new Belief(
                belief.index, belief.stepOf, believed(belief, unknowns) + belief.sd * normal.sample(), belief.sd)));
        return next;
    }
}
