package org.dsembench.harness.dataset.file;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.file.RowSource.Row;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.TextFile;

/** What separates the cells of a row, in the order of preference when several fit a file. */
enum Delimiter {
    TAB('\t', "tabs"),
    SEMICOLON(';', "semicolons"),
    BAR('|', "bars"),
    COMMA(',', "commas"),
    BLANKS(' ', "blanks");

    private static final int MAXIMUM_COLUMNS = 1_000_000;
    private static final Pattern WORD = Pattern.compile("\"([^\"]*+(?:\"\"[^\"]*+)*+)\"|\\S++");

    private final char character;
    private final String plural;

    Delimiter(char character, String plural) {
        this.character = character;
        this.plural = plural;
    }

    String plural() {
        return plural;
    }

    String symbol() {
        return String.valueOf(character);
    }

    /** Hands over the rows, empty ones included, until the reader returns false. */
    void split(TextFile file, Predicate<Row> reader) {
        split(file, cell -> CellText.unquoted(CellText.trim(cell)), reader);
    }

    /** Like {@link #split(TextFile, Predicate)}, but leaves blanks and inner quotes in the cells. */
    void splitVerbatim(TextFile file, Predicate<Row> reader) {
        split(file, UnaryOperator.identity(), reader);
    }

    private void split(TextFile file, UnaryOperator<String> tidy, Predicate<Row> reader) {
        AtomicLong line = new AtomicLong();
        Stream<Row> rows = this == BLANKS
                ? file.text().lines().map(text -> new Row(line.incrementAndGet(), words(text)))
                : CsvReader.builder()
                        .fieldSeparator(character)
                        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                        .trimWhitespacesAroundQuotes(character != '\t')
                        .allowUnclosedQuote(false)
                        .skipEmptyLines(false)
                        .build(CsvRecordHandler.of(limits -> limits.maxFields(MAXIMUM_COLUMNS)), file.text())
                        .stream()
                        .map(record -> {
                            line.set(record.getStartingLineNumber());
                            return new Row(
                                    line.get(),
                                    record.getFields().stream().map(tidy).toList());
                        });
        try (rows) {
            var iterator = rows.iterator();
            while (iterator.hasNext()) {
                Row row = iterator.next();
                if (!reader.test(row)) {
                    return;
                }
            }
        } catch (CsvParseException e) {
            throw InputException.at(
                    file.name(),
                    line.get() + 1,
                    "a quote is never closed or is closed in mid-cell, or the row has over a million cells");
        }
    }

    private static List<String> words(String line) {
        return WORD.matcher(line)
                .results()
                .map(word -> CellText.trim(
                        word.group(1) == null ? word.group() : word.group(1).replace("\"\"", "\"")))
                .toList();
    }
}
