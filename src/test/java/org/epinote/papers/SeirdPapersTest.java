package org.epinote.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.epinote.model.Compartment.D;
import static org.epinote.model.Compartment.E;
import static org.epinote.model.Compartment.I;

import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.epinote.Outside;
import org.epinote.fit.ControlFit;
import org.epinote.fit.Fit;
import org.epinote.model.Compartment;
import org.epinote.model.Integrator;
import org.epinote.model.Model;
import org.epinote.model.Seird;
import org.epinote.model.Simulation;
import org.epinote.series.CaseSeries;
import org.epinote.series.Growth;
import org.epinote.series.LinearTrend;
import org.epinote.series.Measure;
import org.epinote.series.TimeSeries;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.Table;

/** The reference values come from an independent computation with SciPy. */
class SeirdPapersTest {
    private static final CaseSeries WINDOWS = PeerJ.data().between(DoGuiNg.DAY_1, DoGuiNg.DAY_106);

    private static Map<String, Fit> fits() {
        return Map.of(
                "peerj-sim1",
                PeerJ.SIMULATION_1.fit(WINDOWS),
                "peerj-sim2",
                PeerJ.SIMULATION_2.fit(WINDOWS),
                "preprint-sim1",
                Preprint.SIMULATION_1.fit(Preprint.data()),
                "preprint-sim2",
                Preprint.SIMULATION_2.fit(Preprint.data()));
    }

    private static void near(double computed, double reference) {
        assertThat(computed).isCloseTo(reference, withinPercentage(0.5));
    }

    @Test
    void theFitsReachSciPysSumsOfSquares() {
        Map<String, Integer> reference = Map.of(
                "peerj-sim1", 1_093_284, "peerj-sim2", 19_703, "preprint-sim1", 7_496_319, "preprint-sim2", 514_715);
        fits().forEach((name, fit) ->
                assertThat(fit.sumOfSquares()).as(name).isCloseTo(reference.get(name), withinPercentage(0.01)));
    }

    @Test
    void everyWindowsRMatchesSciPys() {
        Table reference =
                Table.read().csv(Outside.file("../reference/windowed-fits.csv").toFile());
        Map<String, Fit> fits = fits();
        assertThat(reference.rowCount()).isEqualTo(72);
        reference.forEach(row -> assertThat(fits.get(row.getString("case")).r().on(row.getInt("last_day")))
                .isCloseTo(row.getNumber("r"), within(0.05)));
    }

    @ParameterizedTest
    @CsvSource({
        "116, 14505, 121, 1000, 30",
        "123, 21637, 128, 1425, 52",
        "130, 32262, 135, 2056, 90",
        "137, 48063, 142, 2992, 153"
    })
    void peerjScenarios(int day, double peak, int peakDay, double deaths, long left) {
        Simulation run = PeerJ.SIMULATION_3
                .controls(PeerJ.SIMULATION_3.controls().on(day, 0.58))
                .simulateTo(400);
        near(run.get(I).peak(), peak);
        near(run.get(D).last(), deaths);
        assertThat(run.get(I).peakDay()).isEqualTo(peakDay);
        assertThat(Math.round(run.get(I).last())).isEqualTo(left);
    }

    @Test
    void runsWithNoFurtherAction() {
        near(PeerJ.SIMULATION_3.simulateTo(140).get(I).last(), 51_112);
        near(PeerJ.SIMULATION_3.simulateTo(180).get(D).last(), 7513);
        near(PeerJ.SIMULATION_1.fit(WINDOWS).model().simulateTo(2000).get(D).last(), 109_000);
        near(PeerJ.SIMULATION_2.fit(WINDOWS).model().simulateTo(2000).get(D).last(), 222_000);
        Model inferred = Preprint.SIMULATION_3.start(I, 3).start(E, 60);
        near(inferred.simulateTo(139).get(I).last(), 21_248);
        near(inferred.simulateTo(180).get(D).last(), 1450);
    }

    @ParameterizedTest
    @CsvSource({"115, 6944, 10404, 798", "122, 8725, 13069, 992", "129, 10961, 16412, 1236"})
    void preprintScenarios(int day, double statedPeak, double inferredPeak, double inferredDeaths) {
        Model stated =
                Preprint.SIMULATION_3.controls(Preprint.SIMULATION_3.controls().on(day, 0.6));
        Simulation inferred = stated.start(I, 3).start(E, 60).simulateTo(DoGuiNg.EQUILIBRIUM_DAY);
        near(stated.simulateTo(400).get(I).peak(), statedPeak);
        near(inferred.get(I).peak(), inferredPeak);
        near(inferred.get(D).last(), inferredDeaths);
    }

    @Test
    void estimatedActionsBeatTable7() {
        CaseSeries data = PeerJ.data();
        Simulation byHand = PeerJ.SIMULATION_3.simulateTo(108);
        double table7 = Stream.of(Measure.ACTIVE, Measure.DEATHS)
                .mapToDouble(m -> data.get(m)
                        .combine(byHand.get(m), (a, b) -> (a - b) * (a - b))
                        .sum())
                .sum();
        assertThat(ControlFit.of(PeerJ.SIMULATION_3)
                        .on(25, 50, 52, 63, 79, 88, 105)
                        .fit(data)
                        .sumOfSquares())
                .isLessThan(table7);
    }

    @Test
    void azerbaijan() {
        TimeSeries fresh = Azerbaijan.data().get(Measure.NEW_CASES);
        LinearTrend trend = LinearTrend.of(fresh);
        assertThat(new double[] {
                    trend.slopePerDay(),
                    trend.intercept(),
                    trend.rSquared(),
                    Growth.factor(fresh).mean(),
                    Growth.fourDayRt(fresh).mean()
                })
                .containsExactly(new double[] {9.2031, -2.662, 0.9240, 1.069, 1.173}, within(6e-4));
        DoubleFunction<Simulation> euler = people -> Seird.withInfectiousExposed(people)
                .start(E, 239)
                .start(I, 478)
                .start(Compartment.R, 1480)
                .start(D, 26)
                .integrator(Integrator.explicitEuler(1))
                .simulateTo(57);
        Simulation small = euler.apply(4207);
        assertThat(small.model().compartments().stream()
                        .mapToDouble(c -> small.get(c).last())
                        .toArray())
                .containsExactly(new double[] {455.41, 11.16, 124.43, 3286.51, 329.49}, within(0.01));
        near(euler.apply(10_139_177).get(I).last(), 419_462);
    }
}
