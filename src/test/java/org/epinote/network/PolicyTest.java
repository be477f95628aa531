package org.epinote.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.epinote.network.Setting.LEAKAGE;
import static org.epinote.network.Setting.TRAFFIC;
import static org.epinote.network.Setting.TRANSMISSION;

import java.util.List;
import java.util.stream.IntStream;
import org.epinote.series.TimeSeries;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PolicyTest {
    private static final Scenario PAIR = Scenario.of(
                    "Pair",
                    "2021-01-01",
                    List.of(
                            Region.of("A", 100_000).exposed(100).set(Setting.BEDS, 50),
                            Region.of("B", 100_000).set(Setting.BEDS, 1e5)))
            .trips(List.of(new Trip("A", "B", "air", 100), new Trip("A", "B", "rail", 1000)))
            .sampler(Sampler.MEAN_FIELD)
            .days(10);

    private static List<Double> transmission(Run run, String region) {
        return IntStream.rangeClosed(0, run.day())
                .mapToObj(day -> run.byRegion(TRANSMISSION, day).get(region))
                .toList();
    }

    @Test
    void theSettingTableSaysWhatOnlyRegionsGive() {
        Scenario scenario = Scenario.of(
                        "Town", "2020-01-01", List.of(Region.of("A", 100).set(Setting.BEDS, 5)))
                .set(TRANSMISSION, 0.25);
        List<String> values = scenario.settingTable().stringColumn("value").asList();
        assertThat(values.get(TRANSMISSION.ordinal())).isEqualTo("0.25");
        assertThat(values.get(Setting.BEDS.ordinal())).isEqualTo("by region");
    }

    @Test
    void periodsRepeatUntilTheirEndAndLaterStartsWin() {
        Run run = PAIR.set(TRANSMISSION, 0.5)
                .policy(Policy.from(9).set(TRANSMISSION, 0.3).in("A"))
                .policy(Policy.from("2021-01-02")
                        .until(8)
                        .set(TRANSMISSION, 0.1)
                        .repeat(2, 1))
                .run();
        assertThat(transmission(run, "A")).containsExactly(0.5, 0.1, 0.1, 0.5, 0.1, 0.1, 0.5, 0.1, 0.5, 0.3, 0.3);
        assertThat(transmission(run, "B")).endsWith(0.5, 0.5);
    }

    @Test
    void tripsFollowClosuresLeakageAndTraffic() {
        Run run = PAIR.policy(Policy.from(1).close("rail").in("B"))
                .policy(Policy.from(2).set(LEAKAGE, 0.1))
                .policy(Policy.from(3).set(TRAFFIC, 0.5).in("A"))
                .policy(Policy.from(4).open("rail"))
                .run();
        assertThat(IntStream.range(0, 5).mapToObj(day -> run.trips(day).get(0).perDay()))
                .containsExactly(1100.0, 100.0, 200.0, 100.0, 550.0);
        assertThat(run.closed("rail", 3)).containsExactly("B");
    }

    @ParameterizedTest
    @CsvSource({"0.25, 0.5", "0.3, 0.7", "1, 3", "2, 2"})
    void anyStepsCarryTheDailyTrips(double stepDays, double travelDays) {
        Run run = PAIR.region("A", region -> region.exposed(0))
                .stepDays(stepDays)
                .travelDays(travelDays)
                .days(42)
                .run();
        assertThat(run.get(Quantity.SUSCEPTIBLE, "B").last()).isCloseTo(100_000 + 42 * 1100, within(1e-6));
    }

    @Test
    void aTriggerHoldsFromItsThresholdDownToItsRelease() {
        Policy lockdown =
                Policy.from(0).set(TRANSMISSION, 0).whileBedsAbove(0.8).releaseAt(0.2);
        Run run = PAIR.days(120).policy(lockdown).run();
        TimeSeries severe = run.get(Quantity.SEVERE, "A");
        boolean held = false;
        for (int day : severe.days()) {
            held = severe.on(day) > (held ? 10 : 40);
            assertThat(run.get(Quantity.LOCKED_DOWN, "A").on(day) > 0).isEqualTo(held);
        }
        assertThat(transmission(run, "A")).contains(0.0, 0.27);
        assertThat(transmission(run, "B")).containsOnly(0.27);
        Run national = PAIR.set(Setting.BEDS, 50)
                .days(60)
                .policy(lockdown.nationwide())
                .run();
        assertThat(transmission(national, "B")).contains(0.0).isEqualTo(transmission(national, "A"));
    }

    @Test
    void anOverrideOutlastsLaterPoliciesInItsRegionsOnly() {
        Scenario planned =
                PAIR.days(3).policy(Policy.from(2).set(TRANSMISSION, 0.2).set(TRAFFIC, 0));
        Run regional =
                planned.override(Policy.from(1).set(TRANSMISSION, 0.9).in("A")).run();
        assertThat(transmission(regional, "A")).containsExactly(0.27, 0.9, 0.9, 0.9);
        assertThat(transmission(regional, "B")).containsExactly(0.27, 0.27, 0.2, 0.2);
        assertThat(planned.override(Policy.from(1).set(TRANSMISSION, 0.9)).policies())
                .map(Policy::toString)
                .containsExactly("From day 2: traffic 0", "From day 1: transmission 0.9");
    }

    @Test
    void refusesByName() {
        assertThatThrownBy(() -> PAIR.policy(Policy.from(1).close("rial")).run())
                .hasMessageContainingAll("'rial'", "Did you mean 'rail'");
        assertThatThrownBy(() -> PAIR.stepDays(0.5)
                        .policy(Policy.from(4).set(TRANSMISSION, 2.5))
                        .run())
                .hasMessageContainingAll("transmission", "day 4", "rate × Δt");
        assertThatThrownBy(() ->
                        PAIR.trips(List.of(new Trip("B", "A", "air", 100_001))).run())
                .hasMessageContainingAll("B (", "more trips than people");
        assertThatThrownBy(() -> Policy.from(1).set(Setting.EXPOSED_DAYS, 3)).hasMessageContaining("exposed_days");
        assertThatThrownBy(() -> PAIR.days(5000)).hasMessageContaining("3,650");
        assertThatThrownBy(() -> PAIR.runs(100_000).days(365).ensemble()).hasMessageContaining("limit");
        assertThatThrownBy(() -> PAIR.set(Setting.INFECTED_DAYS, 1e9).run()).hasMessageContaining("cohorts");
    }
}
