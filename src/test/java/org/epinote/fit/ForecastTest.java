package org.epinote.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.epinote.series.Band;
import org.epinote.series.CaseSeries;
import org.epinote.series.Measure;
import org.epinote.series.Sample;
import org.epinote.series.TimeSeries;
import org.junit.jupiter.api.Test;

class ForecastTest {
    private static final Forecaster FORECASTER =
            Forecaster.of(Outbreak.UNSEEDED).weeksAhead(2);
    private static final CaseSeries CASES = Outbreak.random(1).reports();

    @Test
    void theScoreOfAPointIsItsErrorAndOfAUniformItsClosedForm() {
        assertThat(Backtest.wis(Sample.of("", 10), 14)).isCloseTo(4, within(1e-12));
        // Bracher et al.'s own form: interval scores weighted by α/2, over K + 1/2, here with the outcome at the
        // median.
        double[] alphas = {0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9};
        assertThat(Backtest.wis(Sample.of("", 0, 1), 0.5))
                .isCloseTo(Arrays.stream(alphas).map(a -> a / 2 * (1 - a)).sum() / 11.5, within(1e-12));
    }

    @Test
    void aBacktestSeesNoFutureData() {
        CaseSeries tampered = CaseSeries.of(
                "synthetic",
                Map.of(
                        Measure.CONFIRMED,
                                CASES.get(Measure.CONFIRMED)
                                        .combine(
                                                TimeSeries.daily(
                                                        "",
                                                        IntStream.range(0, 114)
                                                                .mapToDouble(day -> day > 85 ? 3 : 1)
                                                                .toArray()),
                                                (a, b) -> a * b),
                        Measure.DEATHS, CASES.get(Measure.DEATHS)));
        Band honest = FORECASTER.backtest(CASES).forecasts(Measure.NEW_CASES, 1);
        Band other = FORECASTER.backtest(tampered).forecasts(Measure.NEW_CASES, 1);
        assertThat(other.between(1, 92).toCsv()).isEqualTo(honest.between(1, 92).toCsv());
        assertThat(other.centre().on(99)).isNotEqualTo(honest.centre().on(99));
        assertThatThrownBy(() -> FORECASTER.backtest(CASES.smoothed(Measure.NEW_CASES, 7)))
                .hasMessageContaining("leak the future");
    }

    @Test
    void beatsTheBaselineOnASyntheticOutbreak() {
        Backtest.Score score = FORECASTER.backtest(CASES).score(Measure.NEW_DEATHS, 2);
        assertThat(score.relativeWis()).isLessThan(1);
        assertThat(score.coverage()).isGreaterThan(0.8);
    }

    @Test
    void aForecastFollowsItsSeedAndNeedsFourWeeks() {
        assertThat(FORECASTER.forecast(CASES).toCsv())
                .isEqualTo(FORECASTER.forecast(CASES).toCsv())
                .isNotEqualTo(FORECASTER.seed(2).forecast(CASES).toCsv())
                .contains("new_deaths,2,2021-06-29,2021-07-05,");
        assertThat(FORECASTER.forecast(CASES.without(Measure.CONFIRMED)).measures())
                .containsExactly(Measure.NEW_DEATHS);
        assertThatThrownBy(() -> FORECASTER.forecast(CASES.between("2021-03-01", "2021-03-20")))
                .hasMessageContaining("under 4 weeks");
    }
}
