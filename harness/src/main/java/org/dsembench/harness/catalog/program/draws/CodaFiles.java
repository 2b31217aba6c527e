package org.dsembench.harness.catalog.program.draws;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.TextFile;

/**
 * The CODA format of JAGS and BUGS: a file for each chain, with all variables end to end, and an index of their lines.
 */
final class CodaFiles {
    private static final Pattern ENTRY =
            Pattern.compile("\\s*\"?(\\p{L}[^\\s\"]*|\\.[^\\s\\d\"][^\\s\"]*)\"?\\s+(\\d{1,9})\\s+(\\d{1,9})\\s*");

    /** Enough for half a million variables. A larger file is not read twice to see whether it is an index. */
    private static final int MAX_INDEX_BYTES = 1 << 24;

    private final Path index;
    private final List<Entry> entries;

    /** One variable and its lines in a chain's file, counted from 1. Both ends are included. */
    private record Entry(String name, int first, int last) {
        int length() {
            return last - first + 1;
        }
    }

    private CodaFiles(Path index, List<Entry> entries) {
        this.index = index;
        this.entries = entries;
    }

    /** Reads the file as a CODA index. The result is empty if its content shows that it is none. */
    static Optional<CodaFiles> indexedBy(Path file) {
        List<Entry> entries = new ArrayList<>();
        if (!Files.isRegularFile(file)) {
            return Optional.empty();
        }
        try {
            for (String line : TextFile.read(file, MAX_INDEX_BYTES)
                    .text()
                    .lines()
                    .filter(text -> !text.isBlank())
                    .toList()) {
                Matcher entry = ENTRY.matcher(line);
                if (!entry.matches()) {
                    return Optional.empty();
                }
                entries.add(
                        new Entry(entry.group(1), Integer.parseInt(entry.group(2)), Integer.parseInt(entry.group(3))));
            }
        } catch (InputException notSmallText) {
            return Optional.empty();
        }
        return entries.isEmpty() ? Optional.empty() : Optional.of(new CodaFiles(file, entries));
    }

    /** Reads a chain from each of the files but the index. */
    List<ChainDraws> chains(List<Path> files, DrawsOptions options) {
        List<ChainDraws> chains = files.stream()
                .filter(file -> !file.equals(index))
                .map(file -> chain(file, options))
                .toList();
        if (chains.isEmpty()) {
            throw new InputException(
                    index
                            + " is a CODA index. Give its chains' files too, as in CODAindex.txt CODAchain1.txt CODAchain2.txt");
        }
        return chains;
    }

    private ChainDraws chain(Path file, DrawsOptions options) {
        DelimitedTable table = DelimitedTable.read(
                file,
                new DelimitedTable.Hints(
                        DelimitedTable.Origin.DRAWS, List.of(), List.of("iteration", "value"), options.decimal(), ""));
        int lines = entries.stream().mapToInt(Entry::last).max().orElseThrow();
        if (table.rows() != lines) {
            throw new InputException(
                    "%s has %s lines of draws, but the index %s lists %s".formatted(file, table.rows(), index, lines));
        }
        Map<String, double[]> variables = new LinkedHashMap<>();
        for (Entry entry : entries) {
            if (entry.first() < 1
                    || entry.length() < 1
                    || entry.length() != entries.get(0).length()) {
                throw new InputException(
                        "%s says that the draws of %s are on lines %s to %s; expected %s draws, as for %s. Monitor every variable over the same iterations."
                                .formatted(
                                        index,
                                        CellText.quote(entry.name()),
                                        entry.first(),
                                        entry.last(),
                                        entries.get(0).length(),
                                        CellText.quote(entries.get(0).name())));
            }
            for (int row = entry.first(); row < entry.last(); row++) {
                if (table.number(row, 0) <= table.number(row - 1, 0)) {
                    throw table.fault(
                            row,
                            0,
                            "does not follow the one above, within " + CellText.quote(entry.name()) + "; " + index
                                    + " seems to be another run's index");
                }
            }
            double[] draws = IntStream.range(entry.first() - 1, entry.last())
                    .mapToDouble(row -> table.number(row, 1))
                    .toArray();
            if (variables.put(entry.name(), draws) != null) {
                throw new InputException(
                        index + " lists " + CellText.quote(entry.name()) + " twice; expected each name once");
            }
        }
        return new ChainDraws(file.toString(), variables);
    }
}
