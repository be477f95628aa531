package org.epinote.series;

import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.epinote.internal.Require;
import org.epinote.internal.table.InputFiles;
import org.epinote.internal.table.TableFile;
import org.jspecify.annotations.Nullable;

/**
 * Reads case files: long tables, Johns Hopkins' wide ones, and .xlsx workbooks. It works out what it can, and where a
 * file is ambiguous it names the option that settles it. Each option returns a new reader.
 */
public final class CaseReader {
    /** The order of day and month in dates such as 03/04/2020. */
    public enum DateOrder {
        DAY_FIRST,
        MONTH_FIRST
    }

    /** What a column headed just "cases" or "deaths" holds. */
    public enum Counting {
        CUMULATIVE,
        /** New since the report before, be that a day or a week ago. */
        DAILY
    }

    /** What to do with rows that disagree about one date. */
    public enum Duplicates {
        FIRST,
        LAST,
        SUM
    }

    @Nullable
    String region;

    @Nullable
    String regionColumn;

    @Nullable
    String dateColumn;

    @Nullable
    DateOrder dateOrder;

    @Nullable
    Counting counting;

    @Nullable
    Duplicates duplicates;

    @Nullable
    Measure wideMeasure;

    @Nullable
    Character decimalMark;

    boolean blanksAreZero;
    final Map<Measure, String> columns = new EnumMap<>(Measure.class);
    private @Nullable Charset encoding;
    private @Nullable String sheet;

    CaseReader() {}

    /** Keeps one country or province, by name or code. A country's provinces are added up. */
    public CaseReader region(String name) {
        return with(next -> next.region = name);
    }

    public CaseReader regionColumn(String header) {
        return with(next -> next.regionColumn = header);
    }

    public CaseReader dateColumn(String header) {
        return with(next -> next.dateColumn = header);
    }

    /** Names the column of a measure. The measure says whether it holds totals or new counts. */
    public CaseReader column(Measure measure, String header) {
        return with(next -> next.columns.put(measure, header));
    }

    /** Says what a wide file counts, where its name does not. */
    public CaseReader wideMeasure(Measure measure) {
        return with(next -> next.wideMeasure = measure);
    }

    public CaseReader dateOrder(DateOrder order) {
        return with(next -> next.dateOrder = order);
    }

    public CaseReader counting(Counting kind) {
        return with(next -> next.counting = kind);
    }

    public CaseReader duplicates(Duplicates rule) {
        return with(next -> next.duplicates = rule);
    }

    /** Says whether a point or a comma marks decimals. The other one then groups thousands. */
    public CaseReader decimalMark(char mark) {
        Require.that(mark == '.' || mark == ',', "decimalMark must be '.' or ',', but is '%s'.", mark);
        return with(next -> next.decimalMark = mark);
    }

    /** Reads a blank among new counts as none. Without this it is unknown, and so is every total after it. */
    public CaseReader blanksAreZero() {
        return with(next -> next.blanksAreZero = true);
    }

    public CaseReader encoding(Charset charset) {
        return with(next -> next.encoding = charset);
    }

    /** Chooses the sheet of a workbook. */
    public CaseReader sheet(String name) {
        return with(next -> next.sheet = name);
    }

    public CaseSeries read(String file) {
        return read(InputFiles.path(file));
    }

    public CaseSeries read(Path file) {
        TableFile table = new TableFile(file.toString(), encoding, sheet);
        CaseRows rows = new CaseRows(this, file.toString(), table.warnings());
        table.read(file, rows::isHeader, rows);
        return rows.toSeries();
    }

    /** Reads a stream and leaves it open. The name stands for it in messages. */
    public CaseSeries read(String name, InputStream stream) {
        TableFile table = new TableFile(name, encoding, sheet);
        CaseRows rows = new CaseRows(this, name, table.warnings());
        table.read(stream, rows::isHeader, rows);
        return rows.toSeries();
    }

    private CaseReader with(Consumer<CaseReader> change) {
        CaseReader next = new CaseReader();
        next.region = region;
        next.regionColumn = regionColumn;
        next.dateColumn = dateColumn;
        next.dateOrder = dateOrder;
        next.counting = counting;
        next.duplicates = duplicates;
        next.wideMeasure = wideMeasure;
        next.decimalMark = decimalMark;
        next.blanksAreZero = blanksAreZero;
        next.columns.putAll(columns);
        next.encoding = encoding;
        next.sheet = sheet;
        change.accept(next);
        return next;
    }

    @Override
    public String toString() {
        return "Case reader for " + Objects.toString(region, "a file with one region");
    }
}
