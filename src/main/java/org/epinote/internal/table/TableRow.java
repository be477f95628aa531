package org.epinote.internal.table;

import java.util.List;
import org.epinote.BadInputException;

/** One row of a file, with its cells trimmed and the line it ends on. A workbook's rows are not delimited. */
public record TableRow(String file, long line, List<String> cells, boolean delimited) {
    /** The cell at an index, or an empty one if the row is shorter or the index negative. */
    public String cell(int index) {
        return index >= 0 && index < cells.size() ? cells.get(index) : "";
    }

    /** The number of cells up to the last that holds anything. */
    public int width() {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    /** Refuses a row with more cells than its header, which would otherwise be read shifted. */
    public void requireWithin(TableRow header) {
        if (delimited && width() > header.cells.size()) {
            throw problem("it has " + width() + " cells, but the header has " + header.cells.size()
                    + ". Put quotes around any value that contains the separator.");
        }
    }

    public BadInputException problem(String what) {
        return problem(file, line, what);
    }

    public static BadInputException problem(String file, long line, String what) {
        return new BadInputException(file + ", line " + line + ": " + what);
    }
}
