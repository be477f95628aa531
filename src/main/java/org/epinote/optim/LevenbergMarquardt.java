package org.epinote.optim;

import java.util.Arrays;
import org.apache.commons.math3.exception.ConvergenceException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;

/** Commons Math's Levenberg–Marquardt method, with each trial point clipped to the bounds. */
final class LevenbergMarquardt {
    /** Stands in for residuals that are not finite, so that the method rejects the step. */
    private static final double HUGE = 1e100;

    private final Objective objective;
    private double[] best;
    private double[] bestResiduals;

    LevenbergMarquardt(Objective objective) {
        this.objective = objective;
        best = objective.start;
        bestResiduals = objective.atStart(best);
    }

    Solution solve() {
        StopReason reason;
        try {
            new LevenbergMarquardtOptimizer()
                    .withCostRelativeTolerance(objective.tolerance)
                    .withParameterRelativeTolerance(objective.tolerance)
                    .optimize(new LeastSquaresBuilder()
                            .start(objective.start)
                            .target(new double[bestResiduals.length])
                            .model(this::evaluate)
                            .parameterValidator(this::clip)
                            .checker((iteration, before, after) -> objective.exhausted())
                            .maxEvaluations(Integer.MAX_VALUE)
                            .maxIterations(Integer.MAX_VALUE)
                            .build());
            reason = objective.exhausted() ? StopReason.EVALUATION_LIMIT : verdict();
        } catch (ConvergenceException e) {
            reason = verdict();
        }
        return objective.solution(best, bestResiduals, reason);
    }

    /** Clipping can end the search where a parameter could still lower the cost, which the method does not notice. */
    private StopReason verdict() {
        double[][] jacobian = objective.jacobian(best, bestResiduals);
        if (jacobian == null) {
            return StopReason.NOT_FINITE;
        }
        double cost = Vectors.dot(bestResiduals, bestResiduals);
        for (int j = 0; j < best.length; j++) {
            double gradient = Vectors.dot(jacobian[j], bestResiduals);
            double room = gradient < 0 ? objective.upper[j] - best[j] : best[j] - objective.lower[j];
            double move = Math.min(room, Math.abs(gradient) / Vectors.dot(jacobian[j], jacobian[j]));
            if (move > 1e-6 * Math.abs(best[j]) + 1e-12 && move * Math.abs(gradient) > 1e-4 * cost) {
                return StopReason.STALLED;
            }
        }
        return StopReason.SMALL_IMPROVEMENT;
    }

    private Pair<RealVector, RealMatrix> evaluate(RealVector point) {
        double[] x = point.toArray();
        double[] residuals = objective.at(x);
        double[][] jacobian = Vectors.isFinite(residuals) ? objective.jacobian(x, residuals) : null;
        if (jacobian == null) {
            return new Pair<>(
                    new ArrayRealVector(residuals.length, HUGE), new Array2DRowRealMatrix(residuals.length, x.length));
        }
        if (Vectors.norm(residuals) < Vectors.norm(bestResiduals)) {
            best = x;
            bestResiduals = residuals;
        }
        return new Pair<>(new ArrayRealVector(residuals), new Array2DRowRealMatrix(jacobian, false).transpose());
    }

    private RealVector clip(RealVector point) {
        double[] x = point.toArray();
        Arrays.setAll(x, j -> Math.max(objective.lower[j], Math.min(objective.upper[j], x[j])));
        return new ArrayRealVector(x, false);
    }
}
