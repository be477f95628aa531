package org.epinote.papers;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.epinote.Tabular;
import org.epinote.internal.Rows;
import org.epinote.internal.TextTable;
import tech.tablesaw.api.Table;

/** Published results beside computed ones. */
public final class Scorecard implements Tabular {
    /** How a published figure compares. */
    public enum Verdict {
        /** Within 5% of the published value, or half a unit of its last printed digit if that is more. */
        REPRODUCED,
        /** A single random run, inside the central 95% of an ensemble. */
        CONSISTENT,
        DIFFERS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * One figure. Against an ensemble, {@code computed} is the median and {@code tolerance} its distance to the end of
     * the central 95% on the published side.
     */
    public record Entry(
            String paper,
            String item,
            double published,
            double computed,
            double tolerance,
            Verdict verdict,
            String note) {}

    private final List<Entry> entries;

    Scorecard(List<Entry> entries) {
        this.entries = List.copyOf(entries);
    }

    /** Computes all the studies. */
    public static Scorecard all() {
        return of(List.of(Study.values()));
    }

    public static Scorecard of(List<Study> studies) {
        return new Scorecard(studies.stream()
                .flatMap(study -> study.scorecard().entries.stream())
                .toList());
    }

    public List<Entry> entries() {
        return entries;
    }

    /** The count of each verdict, by paper. */
    public Table totals() {
        Rows rows = new Rows("Scorecard totals", "paper", "figures", "reproduced", "consistent", "differs");
        groups(Entry::paper)
                .forEach((paper, group) -> rows.add(
                        paper,
                        group.size(),
                        count(group, Verdict.REPRODUCED),
                        count(group, Verdict.CONSISTENT),
                        count(group, Verdict.DIFFERS)));
        return rows.toTable();
    }

    /** The scorecard with each table column folded into one row, which says how many agree and why the rest do not. */
    public Table summary() {
        Rows rows = new Rows("Scorecard", "item", "published", "computed", "verdict", "note");
        groups(entry -> entry.item.replaceFirst(", (day|scenario) \\d+", "")).forEach((item, group) -> {
            Entry worst = group.stream()
                    .filter(entry -> entry.verdict == Verdict.DIFFERS)
                    .findFirst()
                    .orElse(group.get(0));
            if (group.size() == 1) {
                rows.add(worst.item, worst.published, worst.computed, worst.verdict, worst.note);
            } else {
                rows.add(
                        item,
                        null,
                        null,
                        group.size() - count(group, Verdict.DIFFERS) + " of " + group.size() + " reproduced",
                        worst.note);
            }
        });
        return rows.toTable();
    }

    private Map<String, List<Entry>> groups(Function<Entry, String> key) {
        return entries.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }

    private static int count(List<Entry> group, Verdict verdict) {
        return (int) group.stream().filter(entry -> entry.verdict == verdict).count();
    }

    @Override
    public Table toTable() {
        Rows rows = new Rows("Scorecard", "paper", "item", "published", "computed", "tolerance", "verdict", "note");
        entries.forEach(e -> rows.add(e.paper, e.item, e.published, e.computed, e.tolerance, e.verdict, e.note));
        return rows.toTable();
    }

    @Override
    public String toString() {
        return TextTable.of(this);
    }
}
