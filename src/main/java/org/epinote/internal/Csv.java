package org.epinote.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The one way Epinote writes CSV. */
public final class Csv {
    private static final CSVFormat FORMAT =
            CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();
    private static final String FORMULA_STARTS = "=+-@\t\r";

    private Csv() {}

    public static String of(Table table) {
        StringBuilder out = new StringBuilder();
        row(out, table.columnNames().toArray());
        List<Column<?>> columns = table.columns();
        for (int row = 0; row < table.rowCount(); row++) {
            @Nullable Object[] cells = new Object[columns.size()];
            for (int i = 0; i < cells.length; i++) {
                cells[i] = columns.get(i).isMissing(row) ? null : columns.get(i).get(row);
            }
            row(out, cells);
        }
        return out.toString();
    }

    /** Writes one row. Null and NaN are empty cells. */
    public static void row(Appendable out, @Nullable Object... cells) {
        @Nullable Object[] texts = new Object[cells.length];
        for (int i = 0; i < cells.length; i++) {
            texts[i] = text(cells[i]);
        }
        try {
            FORMAT.printRecord(out, texts);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static @Nullable String text(@Nullable Object cell) {
        if (cell instanceof Double number) {
            return number.isNaN() ? null : Numbers.plain(number);
        }
        // A leading apostrophe stops a spreadsheet from running a user's text as a formula.
        if (cell instanceof String text && !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0) {
            return "'" + text;
        }
        return cell == null ? null : cell.toString();
    }
}
