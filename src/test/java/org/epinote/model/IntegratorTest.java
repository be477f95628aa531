package org.epinote.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.epinote.model.Compartment.E;
import static org.epinote.model.Compartment.I;
import static org.epinote.model.Compartment.R;

import java.util.function.DoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IntegratorTest {
    private static final Model DECAY =
            Model.of("Decay", 1000).flow(I, R, Rate.of(Parameter.TRANSMISSION)).set(Parameter.TRANSMISSION, 0.5);

    @Property(seed = "7", tries = 30)
    void theTaylorSeriesAgreesWithDormandPrince(
            @ForAll @DoubleRange(min = 0.05, max = 8) double beta,
            @ForAll @DoubleRange(min = 0.02, max = 10) double incubation) {
        double[] y = {1e6 - 50, 40, 10};
        new DormandPrince853Integrator(1e-9, 1, 1e-11, 1e-13)
                .integrate(
                        new FirstOrderDifferentialEquations() {
                            @Override
                            public int getDimension() {
                                return 3;
                            }

                            @Override
                            public void computeDerivatives(double t, double[] x, double[] slope) {
                                slope[0] = -beta * x[0] * x[2] / 1e6;
                                slope[1] = -slope[0] - x[1] / incubation;
                                slope[2] = x[1] / incubation - 1.0162 / 18.8 * x[2];
                            }
                        },
                        0,
                        y,
                        60,
                        y);
        Model model = Seird.closed(1e6)
                .set(Parameter.TRANSMISSION, beta)
                .set(Parameter.INCUBATION_DAYS, incubation)
                .start(E, 40)
                .start(I, 10);
        assertThat(model.simulateTo(60).get(I).last()).isCloseTo(y[2], withinPercentage(1e-7));
    }

    @Test
    void stopsExactlyAtAChangeInMidDay() {
        Model changed = DECAY.changeOn(2.3, Parameter.TRANSMISSION, 0.1);
        assertThat(changed.simulateTo(5).get(I).last())
                .isCloseTo(1000 * Math.exp(-0.5 * 2.3 - 0.1 * 2.7), within(1e-9));
        assertThat(changed.integrator(Integrator.explicitEuler(1))
                        .simulateTo(3)
                        .get(I)
                        .last())
                .isCloseTo(250 * 0.85 * 0.93, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eulerConvergesAtFirstOrderAndConservesPeople(boolean implicit) {
        DoubleFunction<Simulation> run = step -> ModelTest.SIR
                .integrator(implicit ? Integrator.implicitEuler(step) : Integrator.explicitEuler(step))
                .simulateTo(40);
        double exact = ModelTest.SIR.simulateTo(40).get(I).last();
        assertThat((run.apply(0.02).get(I).last() - exact)
                        / (run.apply(0.01).get(I).last() - exact))
                .isCloseTo(2, within(0.02));
        assertThat(run.apply(0.3).population().last()).isCloseTo(1e6, within(1e-6));
    }

    @Test
    void aLongExplicitStepGoesNegativeAndSaysSoWhileAnImplicitOneDoesNot() {
        assertThat(DECAY.integrator(Integrator.explicitEuler(3)).simulateTo(6).warnings())
                .singleElement()
                .asString()
                .contains("I is negative on day 3");
        assertThat(DECAY.integrator(Integrator.implicitEuler(3))
                        .simulateTo(6)
                        .get(I)
                        .last())
                .isCloseTo(1000 / 6.25, within(1e-9));
    }
}
