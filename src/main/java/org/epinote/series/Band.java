package org.epinote.series;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.epinote.Tabular;
import org.epinote.internal.Require;
import org.epinote.internal.TextTable;
import tech.tablesaw.api.Table;

/** A central estimate over time, between a lower and an upper limit on the same days. */
public record Band(TimeSeries lower, TimeSeries centre, TimeSeries upper) implements Tabular {
    public Band {
        Require.that(
                Arrays.equals(lower.days(), centre.days()) && Arrays.equals(upper.days(), centre.days()),
                "The limits of a band must have the same days as its centre.");
    }

    /** The median and the central share {@code level} of a sample for each day of a template series. */
    public static Band of(TimeSeries template, double level, IntFunction<Sample> sampleOnDay) {
        double tail = (1 - Require.fraction("level", level)) / 2;
        int[] days = template.days();
        double[][] parts = new double[3][days.length];
        for (int i = 0; i < days.length; i++) {
            Sample sample = sampleOnDay.apply(days[i]);
            parts[0][i] = sample.quantile(tail);
            parts[1][i] = sample.median();
            parts[2][i] = sample.quantile(1 - tail);
        }
        return new Band(template.withValues(parts[0]), template.withValues(parts[1]), template.withValues(parts[2]));
    }

    /** The part between two days, both included. */
    public Band between(int from, int to) {
        return new Band(lower.between(from, to), centre.between(from, to), upper.between(from, to));
    }

    @Override
    public Table toTable() {
        return TimeSeries.table(lower.name("lower"), centre.name("centre"), upper.name("upper"))
                .setName(centre.name());
    }

    @Override
    public String toString() {
        return TextTable.of(this);
    }
}
