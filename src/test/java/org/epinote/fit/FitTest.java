package org.epinote.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.epinote.model.Compartment.E;
import static org.epinote.model.Compartment.I;
import static org.epinote.model.Parameter.DEATH_DAYS;
import static org.epinote.model.Parameter.FATALITY;
import static org.epinote.model.Parameter.RECOVERY_DAYS;
import static org.epinote.model.Parameter.TRANSMISSION;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.epinote.model.Controls;
import org.epinote.model.Model;
import org.epinote.model.Seird;
import org.epinote.optim.Solver;
import org.epinote.series.Band;
import org.epinote.series.CaseSeries;
import org.epinote.series.Measure;
import org.epinote.series.TimeSeries;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitTest {
    private static final Model START =
            Outbreak.UNSEEDED.start(E, 3000).start(I, 2000).dayOne("2021-03-01");
    private static final Model CONTROLLED =
            START.controls(Controls.additive().on(22, 0.7).on(50, -0.3));

    private static CaseSeries exact(Model model, int lastDay) {
        return Outbreak.reported(model.simulateTo(lastDay), 0, 0).reports();
    }

    @ParameterizedTest
    @EnumSource(Solver.class)
    void windowsRecoverKnownParameters(Solver solver) {
        Model truth = START.set(TRANSMISSION, 0.3)
                .set(RECOVERY_DAYS, 12)
                .changeOn(11, TRANSMISSION, 0.08)
                .changeOn(21, RECOVERY_DAYS, 25);
        Fit fit = WindowedFit.of(START)
                .windowDays(10)
                .solver(solver)
                .free(TRANSMISSION, 0.01, 1)
                .free(RECOVERY_DAYS, 2, 60)
                .observe(Measure.NEW_CASES)
                .observe(Measure.RECOVERED, 3)
                .fit(exact(truth, 33));
        assertThat(fit.get(TRANSMISSION).values()).containsExactly(new double[] {0.3, 0.08, 0.08}, within(1e-6));
        assertThat(fit.get(RECOVERY_DAYS).values()).containsExactly(new double[] {12, 12, 25}, within(1e-4));
        assertThat(fit.r().days()).containsExactly(11, 21, 33);
        assertThat(fit.model().simulateTo(90).get(I).last())
                .isCloseTo(truth.simulateTo(90).get(I).last(), withinPercentage(0.01));
        assertThat(fit.flags()).isEmpty();
    }

    @Test
    void aSmallerTypicalChangeGivesACalmerR() {
        CaseSeries reports = Outbreak.random(0).reports();
        JointFit joint = JointFit.of(Outbreak.UNSEEDED);
        double calm = joint.typicalChange(0.01)
                .fit(reports)
                .r()
                .changes()
                .map(Math::abs)
                .peak();
        double lively =
                joint.typicalChange(1).fit(reports).r().changes().map(Math::abs).peak();
        assertThat(calm).isLessThan(lively / 2);
    }

    @Test
    void aWeightDecidesBetweenMeasuresThatDisagree() {
        CaseSeries cases = exact(START.set(FATALITY, 0.03), 15);
        DoubleFunction<Double> deathError = weight -> WindowedFit.of(START)
                .observe(Measure.ACTIVE)
                .observe(Measure.DEATHS, weight)
                .fit(cases)
                .residuals(Measure.DEATHS)
                .map(Math::abs)
                .sum();
        assertThat(deathError.apply(1000)).isLessThan(deathError.apply(1));
    }

    @Test
    void theTimeToDeathCannotBeToldFromTheFatality() {
        CaseSeries cases = Outbreak.reported(START.simulateTo(57), 0.05, 1).reports();
        WindowedFit greedy =
                WindowedFit.of(START).windowDays(56).free(DEATH_DAYS, 1, 60).observe(Measure.DEATHS);
        Flag flag = new Flag(57, DEATH_DAYS, Flag.Kind.NOT_IDENTIFIABLE);
        assertThat(greedy.fit(cases).flags()).isEmpty();
        assertThat(greedy.free(FATALITY, 0.001, 0.2).fit(cases).flags()).contains(flag);
        JointFit joint = JointFit.of(START).free(TRANSMISSION, 0.01, 1).shared(DEATH_DAYS, 1, 60);
        assertThat(joint.fit(cases).flags()).isEmpty();
        assertThat(joint.shared(FATALITY, 0.001, 0.2).fit(cases).flags()).contains(flag);
    }

    @Test
    void aParameterOnItsBoundIsFlagged() {
        Fit fit = WindowedFit.of(START).free(TRANSMISSION, 0.01, 0.1).fit(exact(START, 8));
        assertThat(fit.flags()).containsExactly(new Flag(8, TRANSMISSION, Flag.Kind.AT_UPPER_BOUND));
        assertThat(fit.toString()).contains("transmission is at upper bound in 1 of 1 windows");
    }

    @Test
    void controlActionsAreRecoveredWithOrWithoutTheirDates() {
        CaseSeries cases = exact(CONTROLLED, 80);
        for (ControlFit settings : List.of(
                ControlFit.of(START).on("2021-03-22").on(50),
                ControlFit.of(START.r0(2)).shared(TRANSMISSION, 0.05, 1).find(2))) {
            Fit fit = settings.fit(cases);
            assertThat(fit.r().days()).containsExactly(22, 50, 80);
            assertThat(fit.get(ControlFit.SIGMA_EFF).values())
                    .containsExactly(new double[] {0, 0.7, 0.4}, within(1e-5));
        }
        Band band = ControlFit.of(START)
                .on(22, 50)
                .fit(Outbreak.reported(CONTROLLED.simulateTo(80), 0.2, 1).reports())
                .bootstrap(100, 1)
                .level(0.99)
                .get(ControlFit.SIGMA_EFF);
        assertThat(0.7).isBetween(band.lower().on(50), band.upper().on(50));
    }

    @ParameterizedTest
    @ValueSource(strings = {"both", "cases", "deaths", "weekly"})
    void theJointFitStartsInMidEpidemicWithWhateverThereIs(String kind) {
        CaseSeries all = Outbreak.reported(START.r0(1.8).simulateTo(140), 0.05, 3)
                .reports()
                .between("2021-04-19", "2021-07-12");
        TimeSeries total = all.get(Measure.CONFIRMED);
        int[] weeks = IntStream.range(0, 13).map(week -> 1 + 7 * week).toArray();
        CaseSeries cases =
                switch (kind) {
                    case "cases" -> all.without(Measure.DEATHS);
                    case "deaths" -> all.without(Measure.CONFIRMED);
                    case "weekly" ->
                        CaseSeries.of(
                                "weekly",
                                Map.of(
                                        Measure.CONFIRMED,
                                        TimeSeries.of(
                                                        "",
                                                        weeks,
                                                        Arrays.stream(weeks)
                                                                .mapToDouble(total::on)
                                                                .toArray())
                                                .dayZero(total.date(0))));
                    default -> all;
                };
        assertThat(JointFit.of(Outbreak.UNSEEDED).fit(cases).r().between(22, 78).mean())
                .isCloseTo(1.8, within(0.15));
        assertThat(WindowedFit.of(Outbreak.UNSEEDED)
                        .windowDays(28)
                        .fit(cases)
                        .r()
                        .mean())
                .isCloseTo(1.8, within(0.4));
    }

    @Test
    void intervalsFollowTheirSeedAndHoldTheTrajectory() {
        Outbreak outbreak = Outbreak.random(1);
        Fit fit = JointFit.of(Outbreak.UNSEEDED).fit(outbreak.reports());
        Intervals intervals = fit.bootstrap(40, 7);
        assertThat(intervals.toCsv())
                .isEqualTo(fit.bootstrap(40, 7).toCsv())
                .isNotEqualTo(fit.bootstrap(40, 8).toCsv());
        Band band = intervals.get(Measure.NEW_CASES);
        TimeSeries truth = outbreak.truth().get(Measure.NEW_CASES);
        assertThat(Arrays.stream(band.centre().days())
                        .filter(day -> band.lower().on(day) <= truth.on(day)
                                && truth.on(day) <= band.upper().on(day))
                        .count())
                .isGreaterThan(85);
    }

    @Test
    void refusesByName() {
        CaseSeries cases = exact(START, 10);
        assertThatThrownBy(() -> WindowedFit.of(START).free(TRANSMISSION, 1, 0.01))
                .hasMessageContainingAll("transmission", "reversed");
        assertThatThrownBy(() -> WindowedFit.of(START).windowDays(30).fit(cases))
                .hasMessageContainingAll("windowDays is 30", "9 days");
        assertThatThrownBy(() -> JointFit.of(Seird.closed(100)).fit(cases)).hasMessageContaining("population is 100");
        assertThatThrownBy(() -> JointFit.of(START.dayOne("2021-01-01")).fit(cases))
                .hasMessageContaining("The model starts on 2021-01-01");
        assertThatThrownBy(() -> JointFit.of(Outbreak.UNSEEDED)
                        .fit(exact(Outbreak.UNSEEDED.start(I, 1).dayOne("2021-01-01"), 20)))
                .hasMessageContaining("too few cases");
        assertThatThrownBy(() -> ControlFit.of(START).on(99).fit(cases))
                .hasMessageContaining("day 99 is outside the data");
    }
}
