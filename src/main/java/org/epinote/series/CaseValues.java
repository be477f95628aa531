package org.epinote.series;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.epinote.BadInputException;
import org.epinote.internal.Days;
import org.epinote.internal.Require;
import org.epinote.internal.table.NumberStyle;
import org.epinote.internal.table.TableRow;
import org.epinote.internal.table.Words;
import org.epinote.series.CaseLayout.Count;
import org.epinote.series.CaseReader.Counting;
import org.epinote.series.CaseReader.DateOrder;
import org.epinote.series.CaseRows.Report;

/** Turns the cells kept from a case file into one series for each measure. */
final class CaseValues {
    private record Entry(long line, double[] values) {}

    private final CaseReader options;
    private final CaseLayout layout;
    private final List<Report> reports;
    private final List<String> warnings;
    private final String file;
    private final Map<String, NavigableMap<LocalDate, Entry>> parts = new LinkedHashMap<>();
    private int repeats;

    CaseValues(CaseReader options, CaseLayout layout, List<Report> reports, List<String> warnings) {
        this.options = options;
        this.layout = layout;
        this.reports = reports;
        this.warnings = warnings;
        file = layout.header().file();
    }

    Map<Measure, TimeSeries> measures(DateOrder order) {
        parse(order);
        List<LocalDate> dates = parts.values().stream()
                .flatMap(part -> part.keySet().stream())
                .distinct()
                .sorted()
                .toList();
        int[] days = dates.stream()
                .mapToInt(date -> Days.between(dates.get(0), date))
                .toArray();
        Map<Measure, TimeSeries> measures = new EnumMap<>(Measure.class);
        CountingGuess guess = new CountingGuess(
                file, warnings, layout.counts().stream().anyMatch(count -> count.counting() == Counting.DAILY));
        for (int i = 0; i < layout.counts().size(); i++) {
            int index = i;
            Count count = layout.counts().get(i);
            Counting counting = count.measure() == Measure.ACTIVE
                    ? Counting.CUMULATIVE
                    : count.counting() != null ? count.counting() : options.counting;
            boolean fresh = counting == Counting.DAILY;
            TimeSeries series = new TimeSeries(
                    header(count),
                    days,
                    dates.stream().mapToDouble(date -> sum(date, index, fresh)).toArray(),
                    dates.get(0));
            if (series.hasValues()) {
                add(measures, count.measure(), series, counting != null ? counting : guess.of(series));
            } else {
                warnings.add(file + ": " + Words.quote(header(count)) + " has no values, so it is unknown.");
            }
        }
        Require.that(!measures.isEmpty(), "%s has dates but no counts. Check the region and the columns.", file);
        if (Counts.TOTALS.stream()
                .allMatch(total -> measures.keySet().stream().anyMatch(measure -> measure.total() == total))) {
            measures.remove(Measure.ACTIVE);
        }
        return measures;
    }

    private void parse(DateOrder order) {
        NumberStyle style = options.decimalMark != null
                ? NumberStyle.withDecimalMark(options.decimalMark)
                : NumberStyle.ofCounts(reports.stream().flatMap(report -> report.cells().stream()));
        style.assumption()
                .ifPresent(assumed -> warnings.add(
                        file + ": " + assumed + " State otherwise with decimalMark(...) or --decimal-mark."));
        Map<String, LocalDate> dates = new HashMap<>();
        for (Report report : reports) {
            LocalDate date = dates.computeIfAbsent(report.date(), text -> DateSpelling.parse(text, order));
            if (date == null) {
                throw problem(
                        report.line(),
                        Words.quote(report.date())
                                + " is no date in the stated order. Check dateOrder(...) or --date-order.");
            }
            double[] values = new double[report.cells().size()];
            Arrays.setAll(
                    values,
                    i -> style.parse(report.cells().get(i))
                            .orElseThrow(() -> problem(
                                    report.line(),
                                    Words.quote(report.cells().get(i)) + " under "
                                            + Words.quote(header(layout.counts().get(i)))
                                            + " is not a number. Correct it, or leave the cell empty.")));
            parts.computeIfAbsent(report.part(), part -> new TreeMap<>())
                    .merge(date, new Entry(report.line(), values), (first, second) -> settle(date, first, second));
        }
        if (repeats > 0) {
            warnings.add(file + ": " + repeats + " row(s) repeat an earlier one exactly and were counted once.");
        }
        if (parts.keySet()
                .removeIf(part ->
                        (parts.containsKey("total") || parts.containsKey("all")) && !part.matches("total|all"))) {
            warnings.add(file + ": the region's own total was read, not its parts.");
        } else if (parts.size() > 1) {
            warnings.add(file + ": added up the " + parts.size() + " parts of the region"
                    + (parts.containsKey("") ? ", the one without a name too." : "."));
        }
    }

    private Entry settle(LocalDate date, Entry first, Entry second) {
        if (options.duplicates == null) {
            if (!Arrays.equals(first.values, second.values)) {
                throw problem(
                        second.line,
                        date + " is also on line " + first.line
                                + ", with other counts. Remove one, name a region column, or choose with duplicates(...) or --duplicates first|last|sum.");
            }
            repeats++;
            return first;
        }
        return switch (options.duplicates) {
            case FIRST -> first;
            case LAST -> second;
            case SUM ->
                new Entry(
                        first.line,
                        IntStream.range(0, first.values.length)
                                .mapToDouble(i -> first.values[i] + second.values[i])
                                .toArray());
        };
    }

    /** A part adds nothing before its first row. After it, a missing row leaves a total unknown. */
    private double sum(LocalDate date, int index, boolean fresh) {
        double sum = 0;
        for (NavigableMap<LocalDate, Entry> part : parts.values()) {
            Entry entry = part.get(date);
            sum += entry != null ? entry.values[index] : fresh || date.isBefore(part.firstKey()) ? 0 : Double.NaN;
        }
        return sum;
    }

    private void add(Map<Measure, TimeSeries> measures, Measure measure, TimeSeries series, Counting counting) {
        if (counting == Counting.CUMULATIVE) {
            for (int day : series.days()) {
                if (series.on(day) < 0 && measure != Measure.ACTIVE) {
                    long line = parts.values().stream()
                            .map(part -> part.get(series.date(day)))
                            .filter(Objects::nonNull)
                            .findFirst()
                            .orElseThrow()
                            .line;
                    throw problem(
                            line,
                            Words.quote(series.name()) + " is a running total but is negative on " + series.date(day)
                                    + ". Correct it, or leave the cell empty.");
                }
            }
            measures.put(measure, series);
            return;
        }
        TimeSeries fresh =
                options.blanksAreZero ? series.byDay(day -> Double.isNaN(series.on(day)) ? 0 : series.on(day)) : series;
        TimeSeries total = Counts.total(fresh);
        Arrays.stream(total.days())
                .filter(day -> Double.isNaN(total.on(day)) && !Double.isNaN(fresh.on(day)))
                .findFirst()
                .ifPresent(
                        day -> warnings.add(
                                file + ": " + Words.quote(series.name()) + " has a blank before " + series.date(day)
                                        + ", so its total is unknown from there. If blanks mean none, use blanksAreZero() or --blanks-are-zero."));
        switch (measure) {
            case CONFIRMED -> measures.put(Measure.NEW_CASES, fresh);
            case DEATHS -> measures.put(Measure.NEW_DEATHS, fresh);
            default -> measures.put(measure, total);
        }
    }

    private String header(Count count) {
        return layout.isWide() ? count.measure().toString() : layout.header().cell(count.column());
    }

    private BadInputException problem(long line, String what) {
        return TableRow.problem(file, line, what);
    }
}
