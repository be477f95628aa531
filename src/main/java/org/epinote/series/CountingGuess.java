package org.epinote.series;

import java.util.List;
import java.util.stream.IntStream;
import org.epinote.BadInputException;
import org.epinote.internal.table.Words;
import org.epinote.series.CaseReader.Counting;
import org.jspecify.annotations.Nullable;

/**
 * Tells running totals from new counts where the header does not: totals hardly ever fall. A column with too few
 * changes to tell follows the one before it.
 */
final class CountingGuess {
    private static final String OPTION = "counting(...) or --counting cumulative|daily.";

    private final String file;
    private final List<String> warnings;
    private @Nullable Counting before;

    CountingGuess(String file, List<String> warnings, boolean besideNewCounts) {
        this.file = file;
        this.warnings = warnings;
        before = besideNewCounts ? Counting.DAILY : null;
    }

    Counting of(TimeSeries column) {
        double[] values = column.sample().values();
        long rises = IntStream.range(1, values.length)
                .filter(i -> values[i] > values[i - 1])
                .count();
        long falls = IntStream.range(1, values.length)
                .filter(i -> values[i] < values[i - 1])
                .count();
        boolean oftenFalls = falls >= 0.3 * (rises + falls);
        boolean seldomFalls = falls <= 0.1 * (rises + falls);
        Counting guess;
        if (before != null) {
            guess = oftenFalls && falls >= 10
                    ? Counting.DAILY
                    : falls == 0 && rises >= 10 ? Counting.CUMULATIVE : before;
        } else if (seldomFalls || (falls == 1 && column.last() >= 0.8 * column.peak())) {
            guess = Counting.CUMULATIVE;
        } else if (oftenFalls && falls > 1) {
            guess = Counting.DAILY;
        } else {
            throw new BadInputException(
                    file + ": " + Words.quote(column.name()) + " rises " + rises + " times and falls " + falls
                            + " times, so it could hold running totals or new counts. Say which with " + OPTION);
        }
        if (guess == Counting.DAILY || before == Counting.DAILY) {
            warnings.add(file + ": " + Words.quote(column.name()) + " was read as "
                    + (guess == Counting.DAILY ? "new counts" : "running totals") + ". State otherwise with " + OPTION);
        }
        before = guess;
        return guess;
    }
}
