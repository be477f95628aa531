package org.epinote.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.epinote.network.Quantity.DEAD;
import static org.epinote.network.Quantity.INFECTED;

import java.nio.file.Path;
import java.util.List;
import org.epinote.Outside;
import org.epinote.internal.table.InputFiles;
import org.epinote.network.Batch;
import org.epinote.network.Calibration;
import org.epinote.network.Ensemble;
import org.epinote.network.Policy;
import org.epinote.network.Quantity;
import org.epinote.network.Run;
import org.epinote.network.Sampler;
import org.epinote.network.Scenario;
import org.epinote.network.Setting;
import org.epinote.series.Measure;
import org.epinote.series.Sample;
import org.epinote.series.TimeSeries;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reference values come from an independent computation with Numba. */
class NetworkPaperTest {
    private static final Run VALIDATION =
            Scenarios.kazakhstan().sampler(Sampler.MEAN_FIELD).run();

    private static void near(double computed, double reference) {
        assertThat(computed).isCloseTo(reference, withinPercentage(0.1));
    }

    /** Within four standard errors of the difference between two ensembles' means. */
    private static void sameMean(Sample sample, double mean, double sd, int referenceRuns) {
        assertThat(sample.mean())
                .isCloseTo(mean, within(4 * sd * Math.sqrt(1.0 / sample.values().length + 1.0 / referenceRuns)));
    }

    /** The reference's median of 200 runs splits this sample in half, within four standard errors and allowing for ties. */
    private static void sameMedian(Sample sample, double median) {
        double error = 4 * 0.5 * Math.sqrt(1.0 / sample.values().length + 1.0 / 200);
        assertThat(sample.shareBelow(median)).isLessThan(0.5 + error);
        assertThat(sample.shareBelow(median + 1)).isGreaterThan(0.5 - error);
    }

    @Test
    void meanField() {
        Run lombardy = Scenarios.lombardy().sampler(Sampler.MEAN_FIELD).run();
        near(lombardy.get(INFECTED).peak(), 46_065.8);
        near(lombardy.get(DEAD).on(117), 5731.1);
        near(lombardy.get(DEAD).on(180), 8232.4);
        near(VALIDATION.get(DEAD).last(), 66.7);
        near(VALIDATION.get(DEAD, "AAK").last(), 22.2);
        near(VALIDATION.get(Quantity.EVER_INFECTED, "AAK").last(), 1014.4);
    }

    @ParameterizedTest
    @CsvSource({
        "COMPLETE_QUARANTINE, 38238",
        "BACK_TO_NORMAL, 1005919",
        "NEW_NORMAL, 80832",
        "NEW_NORMAL_WITH_MONITORING, 5122"
    })
    void strategies(Strategy strategy, double deaths) {
        near(VALIDATION.policy(strategy.from(57)).continueTo(180).get(DEAD).last(), deaths);
    }

    @Test
    void intermittentQuarantineAndTraffic() {
        List<Policy> monthly = Strategy.intermittent(57, 30);
        TimeSeries infected = VALIDATION
                .policy(monthly.get(0))
                .policy(monthly.get(1))
                .continueTo(365)
                .get(INFECTED);
        assertThat(infected.peak()).isCloseTo(3.33e6, withinPercentage(1));
        assertThat(infected.sum()).isCloseTo(162e6, withinPercentage(1));
        near(
                VALIDATION
                        .policy(Policy.from(57).set(Setting.TRAFFIC, 0.33))
                        .continueTo(365)
                        .get(INFECTED)
                        .peak(),
                1.458e6);
    }

    @Test
    void exactEnsembles() {
        Ensemble lombardy = Scenarios.lombardy().runs(600).ensemble();
        sameMean(lombardy.peak(INFECTED), 46_572, 15_049, 1000);
        sameMean(lombardy.on(DEAD, 180), 10_084, 5354, 1000);
        Sample deaths = Scenarios.kazakhstan().runs(600).ensemble().on(DEAD, 57);
        sameMean(deaths, 65.6, 17.4, 1000);
        assertThat(deaths.standardDeviation()).isCloseTo(17.4, withinPercentage(15));
    }

    @Test
    void roundingEnsembles() {
        Ensemble lombardy =
                Scenarios.lombardy().sampler(Sampler.ROUNDING).runs(80).ensemble();
        sameMedian(lombardy.peak(INFECTED), 60_900);
        sameMedian(lombardy.on(DEAD, 54), 6);
        sameMedian(lombardy.on(DEAD, 180), 14_400);
        Ensemble kazakhstan = Batch.of(
                        Scenarios.kazakhstan().sampler(Sampler.ROUNDING).runs(80))
                .keep("AAK")
                .ensemble();
        sameMedian(kazakhstan.on(DEAD, 57), 13);
        sameMedian(kazakhstan.in("AAK").on(Quantity.EVER_INFECTED, 57), 1270);
    }

    @Test
    void calibration() {
        TimeSeries deaths = Study.LOMBARDY.cases().get(Measure.DEATHS).between("2020-02-24", "2020-04-27");
        assertThat(Calibration.of(Scenarios.lombardy())
                        .from(0, 55, 71, 82)
                        .free(Setting.TRANSMISSION, 0.01, 0.5)
                        .fit(deaths)
                        .rmse())
                .isLessThan(250);
    }

    @Test
    void theTripsAddUpToTheAuthorsMatrices() {
        String text = PackagedData.text("kazakhstan.yaml")
                .replace("kazakhstan-trips.csv", "{air: air_tr.csv, rail: rail_tr.csv, highway: high_tr.csv}");
        Path folder = Outside.file("issai");
        Scenario theirs = Scenario.parse(
                "theirs",
                text,
                name -> name.endsWith("_tr.csv")
                        ? InputFiles.text(folder.resolve(name), 10_000)
                        : PackagedData.text(name));
        assertThat(theirs.start(1).trips(0)).isEqualTo(VALIDATION.trips(0));
    }
}
