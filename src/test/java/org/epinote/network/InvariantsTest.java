package org.epinote.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.epinote.series.TimeSeries;
import org.junit.jupiter.api.Test;

class InvariantsTest {
    @Property(seed = "2", tries = 150)
    void countsAreWholeAndNeverNegativeAndPeopleAreConserved(@ForAll long seed, @ForAll Sampler sampler) {
        Scenario scenario = Networks.random(seed).sampler(sampler);
        double people = (double) scenario.regions().stream()
                .mapToLong(region -> region.population() + region.exposed())
                .sum();
        Run run = scenario.run();
        for (int day = 0; day <= run.day(); day++) {
            int today = day;
            List<Double> counts = Quantity.states().stream()
                    .flatMap(state -> run.byRegion(state, today).values().stream())
                    .toList();
            assertThat(counts)
                    .allMatch(count -> count >= 0 && (sampler == Sampler.MEAN_FIELD || count == Math.rint(count)));
            assertThat(counts.stream().mapToDouble(Double::doubleValue).sum()).isCloseTo(people, within(1e-5));
        }
    }

    @Property(seed = "3", tries = 60)
    void aClosedRegionWithoutLeakageStaysClean(@ForAll long seed, @ForAll Sampler sampler) {
        Scenario scenario = Networks.random(seed)
                .sampler(sampler)
                .policy(Policy.from(0).close("air", "road").in("R1"));
        TimeSeries exposed = scenario.run().get(Quantity.EXPOSED, "R1");
        assertThat(exposed.peak()
                        + scenario.run().get(Quantity.EVER_INFECTED, "R1").peak())
                .isZero();
    }

    @Property(seed = "4", tries = 60)
    void savingResumingAndAddingPoliciesEqualsAnUnbrokenRun(
            @ForAll long seed, @ForAll Sampler sampler, @ForAll @IntRange(max = 30) int day) throws IOException {
        Scenario scenario = Networks.random(seed).sampler(sampler);
        Policy fixed = Policy.from(day).set(Setting.TRANSMISSION, 0.2).set(Setting.BEDS, 7);
        Policy trigger =
                Policy.from(day).set(Setting.TRAFFIC, 0).whileBedsAbove(0.2).nationwide();
        Path file = Files.createTempFile("run", ".json.gz");
        scenario.start(3).continueTo(day).policy(fixed).save(file);
        Run resumed = Run.read(file).policy(trigger).continueTo(30);
        Files.delete(file);
        assertThat(resumed.toCsv())
                .isEqualTo(scenario.policy(fixed)
                        .policy(trigger)
                        .start(3)
                        .continueTo(30)
                        .toCsv());
    }

    @Property(seed = "5", tries = 50)
    void aScenarioSurvivesItsFile(@ForAll long seed) {
        Scenario scenario = Networks.random(seed);
        Scenario back = Scenario.parse("x.yaml", scenario.toText());
        assertThat(back.toText()).isEqualTo(scenario.toText());
        assertThat(back.run().toCsv()).isEqualTo(scenario.run().toCsv());
    }

    @Test
    void forksShareTheirPastAndLeaveTheRunAlone() {
        Run trunk = Networks.town(100_000, 50).start(1).continueTo(20);
        String before = trunk.toCsv();
        Run locked = trunk.policy(Policy.from(20).set(Setting.TRANSMISSION, 0)).continueTo(60);
        Run open = trunk.continueTo(60);
        assertThat(locked.get(Quantity.INFECTED).on(20))
                .isEqualTo(open.get(Quantity.INFECTED).on(20))
                .isPositive();
        assertThat(locked.get(Quantity.INFECTED).last())
                .isZero()
                .isLessThan(open.get(Quantity.INFECTED).last());
        assertThat(trunk.toCsv()).isEqualTo(before);
        assertThatThrownBy(() -> trunk.policy(Policy.from(3).set(Setting.TRAFFIC, 0)))
                .hasMessageContaining("already on day 20");
    }
}
