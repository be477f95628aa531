package org.epinote.series;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/** Running totals and new counts, each from the other. */
final class Counts {
    static final List<Measure> TOTALS = List.of(Measure.CONFIRMED, Measure.RECOVERED, Measure.DEATHS);

    private Counts() {}

    /** The first total counts as new only if it could be one report's: no larger than one of the next seven. */
    static TimeSeries fresh(TimeSeries total) {
        double[] fresh = total.changes().values();
        double first = total.on(total.firstDay());
        if (first == 0 || Arrays.stream(fresh).limit(8).anyMatch(count -> count >= first)) {
            fresh[0] = first;
        }
        return total.withValues(fresh);
    }

    /** Counting starts at the first known value. After a blank the total is unknown, because a blank is not a zero. */
    static TimeSeries total(TimeSeries fresh) {
        double[] total = fresh.values();
        boolean started = false;
        for (int i = 1; i < total.length; i++) {
            started |= !Double.isNaN(total[i - 1]);
            total[i] += started ? total[i - 1] : 0;
        }
        return fresh.withValues(total);
    }

    /** The day from which a total that had grown is zero to the end, if there is one. */
    static OptionalInt dropToZero(TimeSeries total) {
        int[] days = total.days();
        int from = days.length;
        while (from > 0 && !(total.on(days[from - 1]) > 0)) {
            from--;
        }
        return from == 0
                ? OptionalInt.empty()
                : Arrays.stream(days, from, days.length)
                        .filter(day -> total.on(day) == 0)
                        .findFirst();
    }
}
