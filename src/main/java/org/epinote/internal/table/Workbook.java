package org.epinote.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.apache.commons.io.input.BoundedInputStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.epinote.BadInputException;
import org.epinote.internal.Names;
import org.epinote.internal.Progress;
import org.epinote.internal.Require;
import org.jspecify.annotations.Nullable;

/** Streams one sheet of an .xlsx file as rows of text. */
final class Workbook {
    /** A workbook's distinct texts are all held in memory. */
    private static final long MOST_TEXT_BYTES = 64L << 20;

    private static final int HEADER_WITHIN_ROWS = 100;
    private static final Pattern MAC_DATES = Pattern.compile("date1904=.(1|true)");
    private static final Pattern DATE_FORMAT = Pattern.compile("(?i)yy|d.?m|m.?d");

    private final String name;
    private final @Nullable String wanted;
    private final List<String> warnings;
    private LocalDate dayZero = LocalDate.of(1899, 12, 30);

    Workbook(String name, @Nullable String wanted, List<String> warnings) {
        this.name = name;
        this.wanted = wanted;
        this.warnings = warnings;
    }

    void read(InputStream in, Predicate<TableRow> isHeader, Consumer<TableRow> rows) throws IOException {
        // A zip file can only be streamed from disk.
        Path copy = Files.createTempFile("epinote", ".xlsx");
        try {
            try (OutputStream out = Files.newOutputStream(copy)) {
                TableFile.requireSize(
                        name,
                        BoundedInputStream.builder()
                                .setInputStream(in)
                                .setMaxCount(TableFile.MOST_BYTES + 1)
                                .get()
                                .transferTo(out));
            }
            inspect(copy);
            try (ReadableWorkbook book = new ReadableWorkbook(copy.toFile(), new ReadingOptions(true, false));
                    Stream<Row> lines =
                            choose(book.getSheets().toList(), isHeader).openStream()) {
                lines.map(this::row).filter(row -> row.width() > 0).forEachOrdered(rows);
            }
        } catch (ExcelReaderException | NoSuchElementException e) {
            throw InputFiles.unreadable(name, e);
        } finally {
            Files.deleteIfExists(copy);
        }
    }

    private void inspect(Path file) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            Require.that(
                    zip.getEntry("xl/workbook.xml") != null,
                    "%s is a zip file but no .xlsx workbook. Unpack it, or save it as .xlsx or CSV.",
                    name);
            zip.stream().forEach(entry -> {
                long most = entry.getName().endsWith("sharedStrings.xml") ? MOST_TEXT_BYTES : TableFile.MOST_BYTES;
                if (entry.getSize() > most) {
                    throw InputFiles.tooLarge(name + " (" + entry.getName() + ", unpacked)", most);
                }
            });
            // Old Mac workbooks count days from 1904. The library misses the way Excel marks that.
            try (InputStream index = zip.getInputStream(zip.getEntry("xl/workbook.xml"))) {
                if (MAC_DATES
                        .matcher(new String(index.readNBytes(1 << 20), UTF_8))
                        .find()) {
                    dayZero = LocalDate.of(1904, 1, 1);
                }
            }
        }
    }

    private Sheet choose(List<Sheet> sheets, Predicate<TableRow> isHeader) throws IOException {
        List<Sheet> fitting = new ArrayList<>();
        for (Sheet sheet : sheets) {
            try (Stream<Row> lines = sheet.openStream()) {
                if (wanted == null
                        ? lines.limit(HEADER_WITHIN_ROWS).map(this::row).anyMatch(isHeader)
                        : sheet.getName().equalsIgnoreCase(wanted)) {
                    fitting.add(sheet);
                }
            }
        }
        if (wanted != null && fitting.isEmpty()) {
            throw new BadInputException(name + " has no sheet '" + wanted + "'. "
                    + Names.suggest(wanted, sheets.stream().map(Sheet::getName).toList()));
        }
        if (fitting.size() > 1) {
            warnings.add(name + " has several sheets with data ("
                    + Names.some(fitting.stream().map(Sheet::getName).toList())
                    + "). The first was read; state the sheet to read another.");
        }
        return (fitting.isEmpty() ? sheets : fitting).get(0);
    }

    private TableRow row(Row row) {
        Progress.stopIfInterrupted();
        List<String> cells = new ArrayList<>();
        for (int i = 0; i < row.getCellCount(); i++) {
            cells.add(row.hasCell(i) ? text(row.getCell(i)) : "");
        }
        return new TableRow(name, row.getRowNum(), cells, false);
    }

    private String text(Cell cell) {
        if (cell.getType() == CellType.FORMULA
                && Objects.toString(cell.getRawValue(), "").isEmpty()
                && cell.getValue() == null) {
            return "=" + cell.getFormula();
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return Words.trim(Objects.toString(cell.getValue() == null ? cell.getRawValue() : cell.getValue(), ""));
        }
        if (DATE_FORMAT
                        .matcher(Objects.toString(cell.getDataFormatString(), ""))
                        .find()
                && Math.abs(number.doubleValue()) < 1e6) {
            return dayZero.plusDays(number.longValue()).toString();
        }
        // A fourth decimal keeps 1.234 from passing for a thousand.
        BigDecimal bare = number.stripTrailingZeros();
        return bare.toPlainString() + (bare.scale() == 3 ? "0" : "");
    }
}
