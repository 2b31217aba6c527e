package org.dsembench.harness.draws;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.input.Cells;
import org.dsembench.harness.input.DelimitedTable;
import org.dsembench.harness.input.InputException;
import org.dsembench.harness.input.Listing;
import org.dsembench.samplers.diagnostics.Convergence;
import org.dsembench.samplers.diagnostics.Summariser;
import org.dsembench.samplers.diagnostics.Summary;

/** Equally long chains, read from one file or several. */
public final class Draws {
    private static final int MOST_NAMED = 8;

    private final Map<String, List<double[]>> chainsByVariable = new LinkedHashMap<>();
    private final List<String> chainNames = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private int length;
    private long divergences;
    private long treeDepthHits;

    private Draws() {}

    /** A file with a {@code chain} column holds several chains; any other is one chain. */
    public static Draws read(List<Path> files, DelimitedTable.DecimalMark decimal) {
        Draws draws = new Draws();
        Set<Path> seen = new HashSet<>();
        for (Path path : files) {
            if (!seen.add(path.toAbsolutePath().normalize())) {
                throw new InputException(path + " is given twice; expected each chain once");
            }
            DrawsFile file = new DrawsFile(path, decimal);
            if (files.size() == 1 && !file.identifiesChains()) {
                throw new InputException(path + " has no column 'chain'; expected the columns chain, draw and one per"
                        + " variable, or one file per chain. Its columns begin "
                        + file.table().names().stream()
                                .limit(5)
                                .map(Cells::quote)
                                .collect(Collectors.joining(", ")));
            }
            draws.add(file);
        }
        return draws;
    }

    /** Of every variable, in the order of the first file's columns. */
    public Map<String, Summary> summaries() {
        Summariser summariser = new Summariser(chains(), length);
        Map<String, Summary> summaries = new LinkedHashMap<>();
        chainsByVariable.forEach(
                (name, chains) -> summaries.put(name, summariser.summarise(chains.toArray(double[][]::new))));
        return summaries;
    }

    public int chains() {
        return chainNames.size();
    }

    /** Draws per chain. */
    public int length() {
        return length;
    }

    /** What is wrong with the chains, given their {@link #summaries()}. Only Stan's files tell of divergences. */
    public List<String> warnings(Map<String, Summary> summaries) {
        Map<String, Predicate<Summary>> faults = new LinkedHashMap<>();
        faults.put("R-hat is not under 1.01, so the ESS is unreliable, for ", s -> s.rhat() >= Convergence.RHAT_LIMIT);
        faults.put("a chain never moves in ", s -> s.stuck() && s.sd() > 0);
        faults.put("the draws are constant, missing, infinite or too few for ", s -> Double.isNaN(s.essBulk()));
        List<String> warnings = new ArrayList<>();
        faults.forEach((opening, fault) -> {
            List<String> names = new ArrayList<>();
            summaries.forEach((name, summary) -> names.addAll(fault.test(summary) ? List.of(name) : List.of()));
            if (!names.isEmpty()) {
                warnings.add(opening + Listing.of(names, MOST_NAMED, ", "));
            }
        });
        if (divergences > 0) {
            warnings.add(divergences + " of the draws diverged");
        }
        if (treeDepthHits > 0) {
            warnings.add(treeDepthHits + " of the draws reached the largest tree depth");
        }
        return warnings;
    }

    /** Sentences on whatever was skipped or assumed. */
    public List<String> notes() {
        return Collections.unmodifiableList(notes);
    }

    private void add(DrawsFile file) {
        DelimitedTable table = file.table();
        Map<String, Integer> variables = file.variables();
        if (chains() > 0) {
            requireSameVariables(table.file(), variables.keySet());
        }
        file.chains().forEach((chain, rows) -> {
            if (chains() > 0 && rows.length != length) {
                throw new InputException("%s has %s draws, but %s has %s; expected chains of equal length"
                        .formatted(chain, rows.length, chainNames.get(0), length));
            }
            length = rows.length;
            chainNames.add(chain);
            variables.forEach((name, column) -> chainsByVariable
                    .computeIfAbsent(name, unused -> new ArrayList<>())
                    .add(Arrays.stream(rows)
                            .mapToDouble(row -> table.number(row, column))
                            .toArray()));
        });
        divergences += file.divergences();
        treeDepthHits += file.treeDepthHits();
        file.notes().forEach(note -> notes.add(table.file() + ": " + note));
    }

    private void requireSameVariables(String file, Set<String> names) {
        Stream.concat(names.stream(), chainsByVariable.keySet().stream())
                .filter(name -> names.contains(name) != chainsByVariable.containsKey(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException(
                            "%s %s the variable %s, unlike %s; expected the same variables in every file"
                                    .formatted(
                                            file,
                                            names.contains(name) ? "has" : "lacks",
                                            Cells.quote(name),
                                            chainNames.get(0)));
                });
    }
}
