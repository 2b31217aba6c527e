package org.dsembench.harness.dataset.file;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.TextFile;

/** Offers the ways to split a text file into rows of cells. */
final class DelimitedText {
    private static final Pattern JSON = Pattern.compile("\\s*+(?:\\{\\s*+\"|\\[\\s*+[\\[{])");
    private static final Pattern MARKUP = Pattern.compile("(?i)\\s*+<(?:\\?xml|!doctype|html|table)");

    /** A line that is one quoted cell, and then perhaps the spreadsheet's empty cells. */
    private static final Pattern QUOTED_LINE = Pattern.compile("\"((?:[^\"]++|\"\")*+)\"([,;]*+)");

    private static final int SAMPLE_LINES = 50;

    private DelimitedText() {}

    /** One source of rows for each delimiter that the file might use. */
    static List<RowSource> rowSources(TextFile file) {
        if (JSON.matcher(file.text()).lookingAt() && file.text().stripTrailing().matches("(?s).*[]}]")) {
            throw new InputException(file.name() + " is JSON, which cannot be read here. Export it as a CSV table.");
        } else if (MARKUP.matcher(file.text()).lookingAt()) {
            throw new InputException(
                    file.name() + " is a web page or XML, which cannot be read here. Export it as a CSV table.");
        }
        Optional<TextFile> unquoted = outerDelimiter(file).map(outer -> unquoted(file, outer));
        TextFile text = unquoted.orElse(file);
        List<String> notes = unquoted.isEmpty()
                ? List.of()
                : List.of("Took off the quotes around whole lines, which a spreadsheet has added.");
        return Arrays.stream(Delimiter.values())
                .map(delimiter -> new RowSource(
                        text.name(),
                        text.encoding().name() + ", separated by " + delimiter.plural(),
                        delimiter,
                        reader -> delimiter.split(text, reader),
                        notes,
                        List.of()))
                .toList();
    }

    /**
     * A spreadsheet that expects another delimiter puts each line in one cell, and saves that in quotes. If most lines
     * look like that, this returns the delimiter that the spreadsheet used.
     */
    private static Optional<Delimiter> outerDelimiter(TextFile file) {
        List<String> lines = file.text()
                .lines()
                .filter(line -> !line.isBlank())
                .limit(SAMPLE_LINES)
                .toList();
        List<Matcher> quoted = lines.stream()
                .map(QUOTED_LINE::matcher)
                .filter(line -> line.matches()
                        && Stream.of(",", ";", "\t")
                                .anyMatch(mark -> line.group(1).split(mark, -1).length > 2))
                .toList();
        if (2 * quoted.size() <= lines.size()) {
            return Optional.empty();
        }
        boolean semicolons = quoted.stream().anyMatch(line -> line.group(2).startsWith(";"));
        return Optional.of(semicolons ? Delimiter.SEMICOLON : Delimiter.COMMA);
    }

    /** Undoes the spreadsheet's quoting and splitting. Each row keeps its line number. */
    private static TextFile unquoted(TextFile file, Delimiter outer) {
        StringBuilder text = new StringBuilder();
        long[] line = {1};
        outer.splitVerbatim(file, row -> {
            String joined = String.join(outer.symbol(), row.cells().subList(0, row.filledWidth()));
            text.append("\n".repeat((int) Math.max(0, row.line() - line[0]))).append(joined);
            line[0] = row.line() + joined.chars().filter(c -> c == '\n').count();
            return true;
        });
        return new TextFile(file.name(), text.append('\n').toString(), file.encoding());
    }
}
