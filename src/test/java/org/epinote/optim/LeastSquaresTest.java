package org.epinote.optim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LeastSquaresTest {
    private static final Residuals ROSENBROCK = p -> new double[] {10 * (p[1] - p[0] * p[0]), 1 - p[0]};

    @ParameterizedTest
    @EnumSource(Solver.class)
    void findsTheBottomOfRosenbrocksValley(Solver solver) {
        Solution solution = LeastSquares.of(ROSENBROCK, -1.2, 1).solver(solver).solve();
        assertThat(solution.point()).containsExactly(new double[] {1, 1}, within(1e-7));
        assertThat(solution.stopReason().converged()).isTrue();
    }

    @Test
    void countsItsEvaluations() {
        int[] calls = {0};
        Residuals counted = p -> {
            calls[0]++;
            return new double[] {p[0] * p[0] - 2};
        };
        assertThat(LeastSquares.of(counted, 1).solve().evaluations()).isEqualTo(calls[0]);
    }

    @Test
    void reportsTheBoundThatHoldsIt() {
        Solution solution =
                LeastSquares.of(ROSENBROCK, -1.2, 1).bounds(0, -2, 0.5).solve();
        assertThat(solution.point()).containsExactly(new double[] {0.5, 0.25}, within(1e-7));
        assertThat(solution.activeBounds()).containsExactly(ActiveBound.UPPER, ActiveBound.NONE);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 5})
    void leavesABoundThatItStartsOn(double start) {
        Solution solution = LeastSquares.of(p -> new double[] {p[0] - 2}, start)
                .bounds(0, 0, 5)
                .solve();
        assertThat(solution.point()[0]).isCloseTo(2, within(1e-8));
    }

    @ParameterizedTest
    @EnumSource(Solver.class)
    void equalBoundsFixAParameter(Solver solver) {
        LeastSquares problem = LeastSquares.of(ROSENBROCK, 0, 0).bounds(0, 3, 3).solver(solver);
        assertThat(problem.solve().point()).containsExactly(new double[] {3, 9}, within(1e-7));
        assertThat(problem.solve().activeBounds()).containsExactly(ActiveBound.BOTH, ActiveBound.NONE);
        assertThat(problem.bounds(1, 1, 1).solve().stopReason()).isEqualTo(StopReason.NOTHING_FREE);
    }

    @Test
    void aRankDeficientJacobianLeavesTheUnseenParameterAlone() {
        Solution solution = LeastSquares.of(p -> new double[] {p[0] + p[1] - 4, p[0] + p[1] - 6}, 1, 1, 7)
                .solve();
        assertThat(solution.sumOfSquares()).isCloseTo(2, within(1e-9));
        assertThat(solution.point()[2]).isEqualTo(7);
    }

    @ParameterizedTest
    @EnumSource(Solver.class)
    void stepsBackFromResidualsThatAreNotFinite(Solver solver) {
        Solution solution = LeastSquares.of(p -> new double[] {Math.log(p[0] - 1) + 3}, 10)
                .solver(solver)
                .solve();
        assertThat(solution.point()[0]).isCloseTo(1 + Math.exp(-3), within(1e-7));
    }

    @Test
    void aSearchThatGivesUpSaysSo() {
        Solution walled = LeastSquares.of(p -> new double[] {p[0] > 2 ? Double.NaN : p[0] - 5}, 1)
                .solve();
        assertThat(walled.stopReason()).isEqualTo(StopReason.NOT_FINITE);
        Solution hurried =
                LeastSquares.of(ROSENBROCK, -1.2, 1).maxEvaluations(5).solve();
        assertThat(hurried.toString()).contains("did not converge", "evaluation limit");
    }

    @Test
    void refusesBadProblemsByName() {
        assertThatThrownBy(() -> LeastSquares.of(ROSENBROCK, 0, 0).bounds(1, 2, 1))
                .hasMessageContainingAll("parameter 1", "reversed");
        assertThatThrownBy(
                        () -> LeastSquares.of(ROSENBROCK, 0, 0).bounds(1, 1, 2).solve())
                .hasMessageContaining("outside its bounds");
        assertThatThrownBy(() ->
                        LeastSquares.of(p -> new double[] {Double.NaN}, 0).solve())
                .hasMessageContaining("not finite at the start");
    }

    @Property(seed = "1")
    void boundedLinearProblemsEndAtAKarushKuhnTuckerPoint(@ForAll long seed) {
        Random random = new Random(seed);
        int size = 1 + random.nextInt(6);
        RealMatrix a = new Array2DRowRealMatrix(
                Stream.generate(() -> random.doubles(size, -1, 1).toArray())
                        .limit(size + 3)
                        .toArray(double[][]::new));
        double[] b = random.doubles(size + 3, -3, 3).toArray();
        LeastSquares problem = LeastSquares.of(
                p -> {
                    assertThat(Arrays.stream(p).allMatch(x -> Math.abs(x) <= 1)).isTrue();
                    return Vectors.along(a.operate(p), -1, b);
                },
                random.doubles(size, -1, 1).toArray());
        for (int j = 0; j < size; j++) {
            problem = problem.bounds(j, -1, 1);
        }
        Solution solution = problem.solve();
        double[] gradient = a.preMultiply(solution.residuals());
        for (int j = 0; j < size; j++) {
            double x = solution.point()[j];
            assertThat(Math.max(-1, Math.min(1, x - gradient[j]))).isCloseTo(x, within(1e-4));
        }
    }
}
