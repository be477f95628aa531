package org.epinote.series;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.epinote.BadInputException;
import org.epinote.internal.Names;
import org.epinote.internal.Require;
import org.epinote.internal.table.TableRow;
import org.epinote.internal.table.Words;
import org.jspecify.annotations.Nullable;

/** Picks the rows of one region as they stream past, and remembers the other names for a message. */
final class RegionFilter {
    private static final int MOST_NAMES = 20_000;

    private final @Nullable String wanted;
    private final @Nullable String folded;
    private final List<Integer> columns;
    private final List<Map<String, Boolean>> seen = new ArrayList<>();
    private int level = Integer.MAX_VALUE;
    private String name = "";
    private boolean several;

    RegionFilter(@Nullable String wanted, List<Integer> columns) {
        this.wanted = wanted;
        folded = wanted == null ? null : bare(wanted);
        this.columns = columns;
        columns.forEach(column -> seen.add(new LinkedHashMap<>()));
    }

    /** Whether to keep a row. A match in a wider column overrules earlier ones: Georgia is a country before a state. */
    boolean keeps(TableRow row, Runnable discardKept) {
        int matched = -1;
        for (int i = columns.size() - 1; i >= 0; i--) {
            String cell = row.cell(columns.get(i));
            Map<String, Boolean> names = seen.get(i);
            Boolean matches = names.get(cell);
            if (matches == null) {
                matches = bare(cell).equals(folded);
                if (names.size() < MOST_NAMES) {
                    names.put(cell, matches);
                }
                several |= wanted == null
                        && !several
                        && names.size() > 1
                        && names.keySet().stream()
                                        .map(RegionFilter::bare)
                                        .distinct()
                                        .limit(2)
                                        .count()
                                > 1;
            }
            matched = matches ? i : matched;
        }
        if (wanted == null) {
            if (name.isEmpty() && !columns.isEmpty()) {
                name = columns.stream()
                        .map(row::cell)
                        .max(Comparator.comparingInt(String::length))
                        .orElse("");
            }
            return !several;
        }
        if (matched >= 0 && matched < level) {
            level = matched;
            name = row.cell(columns.get(matched));
            discardKept.run();
        }
        return matched == level;
    }

    /** A name's letters and digits, so that a stray full stop does not make another region. */
    private static String bare(String name) {
        String key = Words.key(name);
        return key.isEmpty() ? Words.fold(name) : key;
    }

    /** What tells the row from others of its region and date, such as its province. */
    String part(TableRow row) {
        return columns.stream()
                .skip(wanted == null ? columns.size() : level + 1L)
                .map(column -> Words.fold(row.cell(column)))
                .collect(Collectors.joining(" "))
                .strip();
    }

    /** The region as the file spells it, or an empty name. Refuses a choice that is missing or matches nothing. */
    String chosen(String file) {
        if (several) {
            Set<String> names = new TreeSet<>(seen.stream()
                    .filter(column -> column.size() > 1)
                    .findFirst()
                    .orElseThrow()
                    .keySet());
            names.remove("");
            throw new BadInputException(file + " holds several regions (" + Names.some(names)
                    + "). Choose one with region(...) or --region.");
        }
        if (wanted != null && level == Integer.MAX_VALUE) {
            Require.that(
                    !columns.isEmpty(),
                    "%s has no region column to find '%s' in. Leave the region out, or name the column with regionColumn(...) or --region-column.",
                    file,
                    wanted);
            List<String> names = seen.stream()
                    .flatMap(column -> column.keySet().stream())
                    .filter(cell -> !cell.isEmpty())
                    .toList();
            throw new BadInputException(
                    file + " has no region " + Words.quote(wanted) + ". " + Names.suggest(wanted, names));
        }
        return name;
    }
}
