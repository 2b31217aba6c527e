package org.dsembench.harness.analysis.paper;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.text.TextFile;
import org.dsembench.harness.model.descriptor.Condition;

/** One row of a file in {@code experiments/published}, by the names of its columns. */
public record PublishedRow(Map<String, String> cells) {
    private static final List<String> FACTORS = List.of("N", "T", "K", "p");

    public static List<PublishedRow> in(String file) {
        String resource = "/experiments/published/" + file;
        try (InputStream in = Objects.requireNonNull(PublishedRow.class.getResourceAsStream(resource), resource)) {
            DelimitedTable table = DelimitedTable.of(
                    TextFile.decode(resource, in.readAllBytes()), DelimitedTable.Hints.expecting("experiment"));
            List<String> names = table.names();
            return IntStream.range(0, table.rows())
                    .mapToObj(row -> new PublishedRow(names.stream()
                            .collect(Collectors.toMap(name -> name, name -> table.cell(row, names.indexOf(name))))))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A column's text, which is empty if the file has no such column. */
    public String text(String column) {
        return cells.getOrDefault(column, "");
    }

    /** A column's number, or NaN if the paper gives none. */
    public double number(String column) {
        return text(column).isEmpty() || text(column).equals("NA") ? Double.NaN : Double.parseDouble(text(column));
    }

    public String experiment() {
        return text("experiment");
    }

    public String sampler() {
        return text("sampler");
    }

    /** The median over the paper's replicates of the smallest bulk-ESS. */
    public double essBulk() {
        return number("ess_bulk_median");
    }

    /** The median over the paper's replicates of the smallest tail-ESS. */
    public double essTail() {
        return number("ess_tail_median");
    }

    /** The median wall time. */
    public double minutes() {
        return number("minutes_median");
    }

    /** The design factors that this row states. */
    public Condition condition() {
        Map<String, Double> factors = new LinkedHashMap<>();
        FACTORS.stream().filter(name -> !text(name).isEmpty()).forEach(name -> factors.put(name, number(name)));
        return new Condition(factors);
    }
}
