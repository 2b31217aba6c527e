package org.dsembench.harness.catalog.program.draws;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;

/** One table of draws: with the columns {@code chain} and {@code draw}, as Stan writes it, or without a header. */
final class DrawsFile {
    private static final List<String> CHAIN_NAMES = List.of("chain", ".chain", "chain__", "chains");
    private static final List<String> DRAW_NAMES =
            List.of("draw", ".iteration", ".draw", "iter__", "iteration", "iter", "iterations");

    /** Row names as R, readr and pandas save them, and posterior's bookkeeping. */
    private static final Pattern NO_VARIABLE =
            Pattern.compile("|Unnamed: \\d+|\\.\\.\\.\\d+|\\.(chain|iteration|draw)");

    /** The variable in which R's posterior keeps the draws' weights. */
    private static final String LOG_WEIGHT = ".log_weight";

    private static final Pattern NUMBER_LIKE = Pattern.compile("(?isU)\\W*+(?:\\d.*|inf|infinity|nan|true|false)");
    private static final Pattern STAN_ELEMENT = Pattern.compile("([A-Za-z]\\w*+)\\.(\\d++(?:\\.\\d++)*+)");

    private final DelimitedTable table;
    private final List<String> names;
    private final Optional<StanMethod> method;
    private final OptionalInt chainColumn;
    private final OptionalInt drawColumn;
    private final List<String> notes = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    /** The rows of each chain without warm-up, under a name for messages. */
    private final Map<String, List<Integer>> rows = new LinkedHashMap<>();

    private final int discarded;
    private long divergences;
    private long treeDepthHits;

    DrawsFile(Path path, DrawsOptions options) {
        table = DelimitedTable.read(
                path,
                new DelimitedTable.Hints(
                        DelimitedTable.Origin.DRAWS,
                        List.of("chain", "draw", ".chain", ".iteration", "iteration", "lp__", "accept_stat__"),
                        options.names(),
                        options.decimal(),
                        options.sheet()));
        Optional<UnnamedColumns> unnamed = table.hasHeader() || !options.names().isEmpty()
                ? Optional.empty()
                : Optional.of(UnnamedColumns.of(table));
        unnamed.ifPresent(columns -> notes.add(columns.note()));
        names = unnamed.map(UnnamedColumns::names).orElse(table.names());
        discarded = options.discarded();
        method = StanMethod.of(table);
        method.filter(stanMethod -> !stanMethod.hasDraws()).ifPresent(stanMethod -> {
            throw new InputException(table.file() + " was written by Stan's " + stanMethod.description()
                    + ", so it has no draws to summarise. Run the model with method=sample.");
        });
        chainColumn = column(CHAIN_NAMES);
        drawColumn = column(DRAW_NAMES);
        List<StanSection> sections = StanSection.of(table);
        for (int i = 0; i < sections.size(); i++) {
            String name = sections.size() == 1 ? table.file() : "chain " + (i + 1) + " of " + table.file();
            add(
                    sections.get(i),
                    name,
                    i == 0 ? unnamed.map(UnnamedColumns::firstRow).orElse(0) : 0);
        }
        if (sections.size() > 1 && chainColumn.isEmpty()) {
            notes.add("Found " + sections.size() + " chains, one after another.");
        }
    }

    private void add(StanSection section, String name, int headerRows) {
        int first = section.from() + headerRows;
        if (method.equals(Optional.of(StanMethod.SAMPLE))) {
            int warmup = section.warmupRows();
            first += warmup;
            if (first == section.to()) {
                throw new InputException(name + " has only warm-up draws");
            } else if (warmup > 0) {
                notes.add("Skipped " + warmup + " warm-up draws.");
            }
            int draws = section.to() - first;
            section.statedDraws()
                    .filter(stated -> stated != draws)
                    .ifPresent(stated -> warnings.add(name + " has " + draws + " draws, but its settings say " + stated
                            + (draws < stated
                                    ? ". The run may have been cut short."
                                    : ". If chains were joined, give their own files.")));
        } else if (method.equals(Optional.of(StanMethod.VARIATIONAL)) && isMeanOfApproximation(first)) {
            first++;
            notes.add("Skipped the first row, which is the approximation's mean and not a draw.");
        }
        for (int row = first; row < section.to(); row++) {
            rows.computeIfAbsent(
                            chainColumn.isEmpty() ? name : "chain " + chainOf(row) + " of " + table.file(),
                            unused -> new ArrayList<>())
                    .add(row);
        }
        int kept = first + discarded;
        divergences += countAtLeast("divergent__", 1, kept, section.to());
        treeDepthHits += section.setting("max_depth|max_treedepth")
                .map(limit -> countAtLeast("treedepth__", limit, kept, section.to()))
                .orElse(0L);
    }

    private long countAtLeast(String name, int limit, int from, int to) {
        return column(List.of(name)).stream()
                .mapToLong(column -> IntStream.range(from, to)
                        .filter(row -> table.number(row, column) >= limit)
                        .count())
                .sum();
    }

    /**
     * Whether a row is ADVI's opening row of means, which has zeros for the densities. A program that saved the draws
     * again has already left it out.
     */
    private boolean isMeanOfApproximation(int row) {
        return column(List.of("log_g__")).stream().allMatch(column -> table.number(row, column) == 0);
    }

    /** Refuses a single file that may hold several chains but does not say where each begins. */
    void requireChains() {
        if (method.isEmpty() && chainColumn.isEmpty() && table.hasHeader() && rows.size() == 1) {
            throw new InputException(
                    table.file() + " has no column 'chain'; expected the columns chain, draw and one per"
                            + " variable, or one file per chain. For a single chain, add a column 'chain' of ones. Its columns begin "
                            + names.stream().limit(5).map(CellText::quote).collect(Collectors.joining(", ")));
        }
    }

    Optional<StanMethod> approximation() {
        return method.filter(StanMethod::approximates);
    }

    List<ChainDraws> chains() {
        if (rows.isEmpty()) {
            throw new InputException(table.file() + " has no draws");
        }
        List<Integer> columns = IntStream.range(0, names.size())
                .filter(column -> !isBookkeeping(column))
                .boxed()
                .toList();
        List<Integer> textColumns = columns.stream().filter(this::holdsOnlyText).toList();
        Optional<LongLayout> layout = LongLayout.of(table, rows.values(), drawColumn, columns, textColumns);
        layout.ifPresentOrElse(
                found -> notes.add(found.note()),
                () -> textColumns.forEach(
                        column -> notes.add("Skipped the column " + table.title(column) + ", which holds no number.")));
        List<ChainDraws> chains = new ArrayList<>();
        // Sorted, so that the summary's rounding does not depend on the order of the rows.
        new TreeMap<>(rows).forEach((chain, chainRows) -> {
            Map<String, double[]> variables = layout.map(found -> longVariables(found, chain, chainRows))
                    .orElseGet(() -> wideVariables(columns, textColumns, ordered(chainRows)));
            if (variables.remove(LOG_WEIGHT) != null && chains.isEmpty()) {
                warnings.add(table.file() + " has weights in " + LOG_WEIGHT + ", which the summaries ignore."
                        + " For the weighted posterior, resample first, as with resample_draws in R.");
            }
            if (variables.isEmpty()) {
                throw new InputException(table.file() + " has no variables; expected columns besides chain and draw");
            }
            chains.add(new ChainDraws(chain, variables));
        });
        return chains;
    }

    private Map<String, double[]> longVariables(LongLayout layout, String chain, List<Integer> chainRows) {
        Map<String, double[]> variables = new LinkedHashMap<>();
        layout.variables(chainRows)
                .forEach((name, cells) -> variables.put(name, numbers(cells.column(), ordered(cells.rows()))));
        Map.Entry<String, double[]> first = variables.entrySet().iterator().next();
        variables.forEach((name, draws) -> {
            if (draws.length != first.getValue().length) {
                throw new InputException("%s has %s draws of %s, but %s of %s; expected every variable in every draw"
                        .formatted(
                                chain,
                                draws.length,
                                CellText.quote(name),
                                first.getValue().length,
                                CellText.quote(first.getKey())));
            }
        });
        return variables;
    }

    /** The draws in each column of numbers. Stan's {@code phi.1.2} is {@code phi[1,2]}. */
    private Map<String, double[]> wideVariables(List<Integer> columns, List<Integer> textColumns, int[] orderedRows) {
        Map<String, double[]> variables = new LinkedHashMap<>();
        for (int column : columns) {
            String name = names.get(column);
            Matcher element = STAN_ELEMENT.matcher(name);
            if (method.isPresent() && element.matches()) {
                name = element.group(1) + "[" + element.group(2).replace('.', ',') + "]";
            }
            if (!textColumns.contains(column) && variables.put(name, numbers(column, orderedRows)) != null) {
                throw repeated(name);
            }
        }
        return variables;
    }

    private double[] numbers(int column, int[] orderedRows) {
        return Arrays.stream(orderedRows)
                .mapToDouble(row -> table.number(row, column))
                .toArray();
    }

    /** Whether a column numbers the rows, chains or draws, or belongs to Stan's sampler. */
    private boolean isBookkeeping(int column) {
        String name = names.get(column);
        // ADVI writes zeros for lp__.
        boolean isStans = method.isPresent()
                && name.endsWith("__")
                && (!name.equals("lp__") || method.get() == StanMethod.VARIATIONAL);
        return isStans
                || column == chainColumn.orElse(-1)
                || column == drawColumn.orElse(-1)
                || NO_VARIABLE.matcher(name).matches();
    }

    /** Sentences on whatever was skipped or assumed. */
    List<String> notes() {
        return Stream.concat(table.notes().stream(), notes.stream().distinct())
                .map(note -> table.file() + ": " + note)
                .toList();
    }

    List<String> warnings() {
        return warnings;
    }

    /** How many draws after warm-up diverged. */
    long divergences() {
        return divergences;
    }

    /** How many draws after warm-up reached the limit on the tree's depth, if the file states it. */
    long treeDepthHits() {
        return treeDepthHits;
    }

    /**
     * Whether a column holds labels or remarks. A stray word among numbers does not count; it is reported as an error.
     */
    private boolean holdsOnlyText(int column) {
        boolean text = false;
        for (int row = 0; row < table.rows(); row++) {
            String cell = table.cell(row, column);
            if (NUMBER_LIKE.matcher(cell).matches()) {
                return false;
            }
            text |= !CellText.isMissing(cell);
        }
        return text;
    }

    private String chainOf(int row) {
        String cell = table.cell(row, chainColumn.getAsInt());
        if (CellText.isMissing(cell)) {
            throw table.fault(row, chainColumn.getAsInt(), "is missing; expected the chain's number");
        }
        return cell.replaceFirst("^(\\d+)[.,]0+$", "$1");
    }

    private int[] ordered(List<Integer> rows) {
        if (drawColumn.isEmpty()) {
            return rows.stream().mapToInt(Integer::intValue).toArray();
        }
        int column = drawColumn.getAsInt();
        Map<Double, Integer> byDraw = new TreeMap<>();
        for (int row : rows) {
            double draw = table.number(row, column);
            if (!Double.isFinite(draw) || draw != Math.rint(draw)) {
                throw table.fault(row, column, "is not a whole number; expected the draw's number");
            }
            Integer earlier = byDraw.put(draw, row);
            if (earlier != null) {
                throw table.fault(
                        row, column, "repeats line " + table.line(earlier) + "; expected each draw of a chain once");
            }
        }
        return byDraw.values().stream().mapToInt(Integer::intValue).toArray();
    }

    /** The column with the first of these names that occurs. */
    private OptionalInt column(List<String> wanted) {
        for (String name : wanted) {
            List<Integer> columns = names.equals(table.names())
                    ? table.columnsNamed(name)
                    : IntStream.of(names.indexOf(name))
                            .filter(column -> column >= 0)
                            .boxed()
                            .toList();
            if (columns.size() > 1) {
                throw repeated(name);
            } else if (columns.size() == 1) {
                return OptionalInt.of(columns.get(0));
            }
        }
        return OptionalInt.empty();
    }

    private InputException repeated(String name) {
        return new InputException(
                table.file() + " has two columns named " + CellText.quote(name) + "; expected each name once");
    }
}
