package org.epinote.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import org.epinote.series.TimeSeries;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EnsembleTest {
    private static final Scenario SCENARIO = Networks.random(11).runs(12);

    @Test
    void resultsDependOnTheSeedButNotOnTheThreads() {
        String single = Batch.of(SCENARIO).threads(1).ensemble().toCsv();
        assertThat(Batch.of(SCENARIO).threads(5).ensemble().toCsv()).isEqualTo(single);
        assertThat(SCENARIO.seed(12).ensemble().toCsv()).isNotEqualTo(single);
        assertThat(SCENARIO.ensemble().on(Quantity.SUSCEPTIBLE, 30).values()[6])
                .isEqualTo(SCENARIO.start(7)
                        .continueTo(30)
                        .get(Quantity.SUSCEPTIBLE)
                        .last());
    }

    @Test
    void rangesSavedOnTwoMachinesMergeIntoTheWhole(@TempDir Path folder) {
        Ensemble whole = Batch.of(SCENARIO).keep("R1").ensemble();
        Ensemble first = Batch.of(SCENARIO.runs(5)).keep("R1").ensemble();
        Batch.of(SCENARIO.runs(7)).keep("R1").firstRun(6).ensemble().save(folder.resolve("rest"));
        Ensemble merged = Ensemble.read(folder.resolve("rest")).merge(first);
        assertThat(merged.toCsv()).isEqualTo(whole.toCsv());
        assertThat(merged.in("R1").toCsv()).isEqualTo(whole.in("R1").toCsv());
        assertThat(merged.meanByRegion(Quantity.IMMUNE, 30)).isEqualTo(whole.meanByRegion(Quantity.IMMUNE, 30));
        assertThat(merged.daysOverCapacity("R1").values())
                .isEqualTo(whole.in("R1").daysOverCapacity().values());
        assertThatThrownBy(() -> merged.merge(first)).hasMessageContaining("Both ensembles hold run 1");
        assertThatThrownBy(() -> first.merge(SCENARIO.seed(2).ensemble())).hasMessageContaining("same scenario");
    }

    @Test
    void stopsOnInterrupt() {
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> SCENARIO.runs(10_000).ensemble()).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void calibrationRecoversKnownSettingsFromIrregularDates() {
        Scenario guess = Networks.town(1_000_000, 20)
                .stepDays(0.25)
                .days(90)
                .policy(Policy.from(35).set(Setting.TRANSMISSION, 0.1));
        TimeSeries truth = guess.set(Setting.TRANSMISSION, 0.22)
                .policy(Policy.from(35).set(Setting.TRANSMISSION, 0.06))
                .sampler(Sampler.MEAN_FIELD)
                .run()
                .get(Quantity.DEAD);
        int[] days = {30, 33, 47, 50, 66, 90};
        TimeSeries reports = TimeSeries.of(
                        "deaths",
                        Arrays.stream(days).map(day -> day - 9).toArray(),
                        Arrays.stream(days).mapToDouble(truth::on).toArray())
                .dayZero(LocalDate.of(2021, 1, 10));
        Calibrated result = Calibration.of(guess)
                .from("2021-01-01", "2021-02-05")
                .free(Setting.TRANSMISSION, 0.01, 1)
                .fit(reports);
        assertThat(result.solution().point()).containsExactly(new double[] {0.22, 0.06}, within(1e-4));
        assertThat(result.scenario().sampler()).isEqualTo(Sampler.EXACT);
    }
}
