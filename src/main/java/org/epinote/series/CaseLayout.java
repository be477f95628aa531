package org.epinote.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epinote.internal.Names;
import org.epinote.internal.table.TableRow;
import org.epinote.internal.table.Words;
import org.epinote.series.CaseReader.Counting;
import org.epinote.series.HeaderWords.Meaning;
import org.jspecify.annotations.Nullable;

/** Which column of a case file holds what. A wide file has no date column, but a column for each date. */
record CaseLayout(TableRow header, int date, List<Integer> regions, List<Count> counts, List<Integer> wideDates) {
    /** A column of counts. Its measure is a total or the active cases, whichever way it is counted. */
    record Count(int column, Measure measure, @Nullable Counting counting) {}

    boolean isWide() {
        return !wideDates.isEmpty();
    }

    /** Returns null if the row is no header, as a title above the table is not. */
    static @Nullable CaseLayout of(TableRow row, CaseReader options) {
        List<String> cells = row.cells();
        int date = options.dateColumn == null ? HeaderWords.date(cells) : find(row, options.dateColumn);
        if (date >= 0) {
            List<Count> counts = counts(row, date, options);
            if (!counts.isEmpty()) {
                return new CaseLayout(row, date, regions(row, options), counts, List.of());
            }
        }
        List<Integer> dates = IntStream.range(0, cells.size())
                .filter(i -> DateSpelling.isDate(cells.get(i)))
                .boxed()
                .toList();
        boolean named = options.regionColumn != null || HeaderWords.regions(cells).length > 0;
        if (dates.size() < 2 || !named) {
            return null;
        }
        for (int i = dates.get(0); i < dates.get(dates.size() - 1); i++) {
            if (!cells.get(i).isEmpty() && !DateSpelling.isDate(cells.get(i))) {
                throw row.problem(Words.quote(cells.get(i))
                        + " stands among the dates but is not one. Correct it, or move its column.");
            }
        }
        Meaning meaning = wideMeaning(row.file(), options);
        return new CaseLayout(
                row, -1, regions(row, options), List.of(new Count(-1, meaning.measure(), meaning.counting())), dates);
    }

    /** The measure that a wide file's name tells, as Johns Hopkins' names do. */
    static Optional<Measure> measureInName(String file) {
        return HeaderWords.subject(Words.of(file.replaceFirst(".*[/\\\\]", "")));
    }

    private static Meaning wideMeaning(String file, CaseReader options) {
        return options.wideMeasure != null
                ? stated(options.wideMeasure)
                : new Meaning(measureInName(file).orElse(Measure.CONFIRMED), null);
    }

    private static Meaning stated(Measure measure) {
        return new Meaning(measure.total(), measure.total() == measure ? Counting.CUMULATIVE : Counting.DAILY);
    }

    private static List<Integer> regions(TableRow row, CaseReader options) {
        return options.regionColumn == null
                ? Arrays.stream(HeaderWords.regions(row.cells())).boxed().toList()
                : List.of(require(row, options.regionColumn));
    }

    private static List<Count> counts(TableRow row, int date, CaseReader options) {
        Map<Measure, List<Count>> candidates = new EnumMap<>(Measure.class);
        for (int i = 0; i < row.cells().size(); i++) {
            Meaning meaning = HeaderWords.count(row.cell(i)).orElse(null);
            int column = i;
            if (meaning != null && options.columns.values().stream().noneMatch(name -> find(row, name) == column)) {
                candidates
                        .computeIfAbsent(meaning.measure(), m -> new ArrayList<>())
                        .add(new Count(i, meaning.measure(), meaning.counting()));
            }
        }
        if (candidates.isEmpty() && options.columns.values().stream().allMatch(name -> find(row, name) < 0)) {
            return List.of();
        }
        options.columns.forEach((measure, name) -> candidates.put(
                measure.total(),
                List.of(new Count(
                        require(row, name),
                        measure.total(),
                        options.counting != null && measure == measure.total()
                                ? options.counting
                                : stated(measure).counting()))));
        return candidates.values().stream()
                .map(rivals -> best(row, date, rivals))
                .toList();
    }

    /** Prefers the table that holds the dates to a side table beyond an empty column, and totals to new counts. */
    private static Count best(TableRow row, int date, List<Count> rivals) {
        Comparator<Count> order = Comparator.comparing((Count count) -> row.cells()
                        .subList(Math.min(date, count.column), Math.max(date, count.column))
                        .contains(""))
                .thenComparing(count -> count.counting == Counting.CUMULATIVE ? 0 : count.counting == null ? 1 : 2);
        List<Count> ranked = rivals.stream().sorted(order).toList();
        Count best = ranked.get(0);
        if (ranked.size() > 1 && order.compare(best, ranked.get(1)) == 0) {
            throw row.problem("both " + Words.quote(row.cell(best.column)) + " and "
                    + Words.quote(row.cell(ranked.get(1).column)) + " could be the " + best.measure
                    + " column. Choose with column(...) or --column " + best.measure + "=HEADER.");
        }
        return best;
    }

    private static int find(TableRow row, String header) {
        return row.cells().contains(header)
                ? row.cells().indexOf(header)
                : row.cells().stream().map(Words::key).toList().indexOf(Words.key(header));
    }

    private static int require(TableRow row, String header) {
        if (find(row, header) < 0) {
            throw row.problem("there is no column " + Words.quote(header) + ". " + Names.suggest(header, row.cells()));
        }
        return find(row, header);
    }
}
