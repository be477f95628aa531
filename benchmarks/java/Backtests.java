import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.epinote.fit.Backtest;
import org.epinote.fit.Forecaster;
import org.epinote.model.Seird;
import org.epinote.series.Measure;

/**
 * Backtests weekly deaths for the countries with 1,000 or more. In alphabetical order they alternate between the half
 * that the forecaster's defaults were chosen on and the half held out.
 */
final class Backtests {
    private Backtests() {}

    public static void main(String[] args) {
        List<Countries.Country> all = Countries.read(Path.of(args[0])).stream()
                .filter(country -> country.cases().get(Measure.DEATHS).last() >= 1000)
                .toList();
        for (int half = 0; half < 2; half++) {
            List<Backtest> tests = IntStream.iterate(half, i -> i < all.size(), i -> i + 2)
                    .mapToObj(all::get)
                    .map(country -> Forecaster.of(Seird.closed(country.population()))
                            .weeksAhead(2)
                            .backtest(country.cases()))
                    .toList();
            for (Measure measure : List.of(Measure.NEW_DEATHS, Measure.NEW_CASES)) {
                for (int weeks : new int[] {1, 2}) {
                    report(
                            (half == 0 ? "training" : "held out") + ", " + measure + ", " + weeks + " week(s)",
                            tests.stream()
                                    .map(test -> test.score(measure, weeks))
                                    .toList());
                }
            }
        }
    }

    static void report(String label, List<Backtest.Score> scores) {
        ToDoubleFunction<ToDoubleFunction<Backtest.Score>> total = of -> scores.stream()
                .mapToDouble(score -> score.forecasts() * of.applyAsDouble(score))
                .sum();
        double forecasts = total.applyAsDouble(score -> 1);
        System.out.printf(
                Locale.ROOT,
                "%s: %d countries, %.0f forecasts; relative WIS %.3f pooled, %.3f geometric mean; coverage %.3f (baseline %.3f)%n",
                label,
                scores.size(),
                forecasts,
                total.applyAsDouble(Backtest.Score::wis) / total.applyAsDouble(Backtest.Score::baselineWis),
                StatUtils.geometricMean(
                        scores.stream().mapToDouble(Backtest.Score::relativeWis).toArray()),
                total.applyAsDouble(Backtest.Score::coverage) / forecasts,
                total.applyAsDouble(Backtest.Score::baselineCoverage) / forecasts);
    }
}
