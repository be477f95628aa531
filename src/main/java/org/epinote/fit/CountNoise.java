package org.epinote.fit;

import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;

/** The negative binomial distribution of a count, with variance {@code mean + dispersion × mean²}. */
record CountNoise(double dispersion) {
    private static final double LEAST = 1e-5;
    private static final double MOST = 20;

    /** The noise under which these counts are most likely. */
    static CountNoise fit(double[] counts, double[] means) {
        UnivariateObjectiveFunction likelihood = new UnivariateObjectiveFunction(log -> {
            double size = Math.exp(-log);
            double sum = -counts.length * Gamma.logGamma(size);
            for (int i = 0; i < counts.length; i++) {
                sum += Gamma.logGamma(counts[i] + size)
                        - size * Math.log1p(means[i] / size)
                        - counts[i] * Math.log(size + means[i]);
            }
            return sum;
        });
        return new CountNoise(Math.exp(new BrentOptimizer(1e-3, 1e-2)
                .optimize(
                        likelihood,
                        GoalType.MAXIMIZE,
                        new SearchInterval(Math.log(LEAST), Math.log(MOST)),
                        MaxEval.unlimited())
                .getPoint()));
    }

    /** The signed root of the deviance. Least squares on these residuals is maximum likelihood. */
    double residual(double count, double mean) {
        if (Math.abs(mean - count) < 1e-4 * mean) {
            return (mean - count) / Math.sqrt(variance(mean));
        }
        double size = 1 / dispersion;
        double deviance = (count > 0 ? count * Math.log(count / mean) : 0)
                - (count + size) * Math.log1p((count - mean) / (mean + size));
        return Math.copySign(Math.sqrt(2 * Math.max(0, deviance)), mean - count);
    }

    /** The derivative of the residual by the mean. */
    double slope(double count, double mean) {
        double residual = residual(count, mean);
        return Math.abs(residual) < 1e-3 ? 1 / Math.sqrt(variance(mean)) : (mean - count) / (variance(mean) * residual);
    }

    double draw(double mean, UniformRandomProvider random) {
        double rate = AhrensDieterMarsagliaTsangGammaSampler.of(random, 1 / dispersion, mean * dispersion)
                .sample();
        return rate < 1e-12 || rate > 1e8
                ? Math.rint(rate)
                : PoissonSampler.of(random, rate).sample();
    }

    private double variance(double mean) {
        return mean * (1 + dispersion * mean);
    }
}
