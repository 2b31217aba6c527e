package org.dsembench.harness.catalog.program.draws;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.samplers.diagnostics.Convergence;
import org.dsembench.samplers.diagnostics.Summariser;
import org.dsembench.samplers.diagnostics.Summary;

/** Equally long chains, read from one file or several. */
public final class Draws {
    private static final int MAX_NAMED = 8;

    private final Map<String, List<double[]>> chainsByVariable = new LinkedHashMap<>();
    private final List<String> chainNames = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final List<String> fileWarnings = new ArrayList<>();
    private final int discarded;
    private int length;
    private long divergences;
    private long treeDepthHits;

    private Optional<StanMethod> approximation = Optional.empty();

    private Draws(int discarded) {
        this.discarded = discarded;
    }

    /** A file is one chain, unless it has a {@code chain} column, joins several of Stan's, or is a CODA index. */
    public static Draws read(List<Path> files, DrawsOptions options) {
        Set<Path> seen = new HashSet<>();
        for (Path path : files) {
            if (!seen.add(path.toAbsolutePath().normalize())) {
                throw new InputException(path + " is given twice; expected each chain once");
            }
        }
        Draws draws = new Draws(options.discarded());
        Optional<CodaFiles> coda = files.stream()
                .flatMap(file -> CodaFiles.indexedBy(file).stream())
                .findFirst();
        if (coda.isPresent()) {
            coda.get().chains(files, options).forEach(draws::add);
            return draws;
        }
        for (Path path : files) {
            DrawsFile file = new DrawsFile(path, options);
            if (files.size() == 1) {
                file.requireChains();
            }
            draws.add(path, file);
        }
        return draws;
    }

    /**
     * The summary of every variable, in the order of the first file's columns. Approximate draws get no diagnostics.
     */
    public Map<String, Summary> summaries() {
        Summariser summariser = new Summariser(chains(), length);
        Map<String, Summary> summaries = new LinkedHashMap<>();
        chainsByVariable.forEach(
                (name, chains) -> summaries.put(name, summariser.summarise(chains.toArray(double[][]::new))));
        if (approximation.isPresent()) {
            summaries.replaceAll((name, summary) ->
                    summary.withErrors(Double.NaN, Double.NaN).withoutConvergence());
        }
        return summaries;
    }

    public int chains() {
        return chainNames.size();
    }

    /** The number of draws in each chain. */
    public int length() {
        return length;
    }

    /** What is wrong with the chains, given their {@link #summaries()}. Only Stan's files tell of divergences. */
    public List<String> warnings(Map<String, Summary> summaries) {
        if (approximation.isPresent()) {
            return List.of("these draws are from Stan's " + approximation.get().description()
                    + " and not from MCMC. R-hat, ESS and MCSE do not judge an approximation, so they are left out.");
        }
        Map<String, Predicate<Summary>> faults = new LinkedHashMap<>();
        faults.put("R-hat is not under 1.01, so the ESS is unreliable, for ", s -> s.rhat() >= Convergence.RHAT_LIMIT);
        faults.put("a chain never moves in ", s -> s.stuck() && s.sd() > 0);
        faults.put("the draws are constant, missing, infinite or too few for ", s -> Double.isNaN(s.essBulk()));
        List<String> warnings = new ArrayList<>(fileWarnings);
        faults.forEach((opening, fault) -> {
            List<String> names = new ArrayList<>();
            summaries.forEach((name, summary) -> names.addAll(fault.test(summary) ? List.of(name) : List.of()));
            if (!names.isEmpty()) {
                warnings.add(opening + ShortList.of(names, MAX_NAMED, ", "));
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

    private void add(Path path, DrawsFile file) {
        if (chains() > 0 && !file.approximation().equals(approximation)) {
            throw new InputException("%s is from %s, but %s is from %s; expected draws of one method"
                    .formatted(
                            path,
                            file.approximation().orElse(StanMethod.SAMPLE).description(),
                            chainNames.get(0),
                            approximation.orElse(StanMethod.SAMPLE).description()));
        }
        approximation = file.approximation();
        file.chains().forEach(this::add);
        divergences += file.divergences();
        treeDepthHits += file.treeDepthHits();
        notes.addAll(file.notes());
        fileWarnings.addAll(file.warnings());
    }

    private void add(ChainDraws chain) {
        if (chain.length() <= discarded) {
            throw new InputException("--discard " + discarded + " leaves nothing of the " + chain.length()
                    + " draws of " + chain.name());
        } else if (chains() > 0) {
            requireSameVariables(chain.name(), chain.variables().keySet());
            if (chain.length() - discarded != length) {
                throw new InputException("%s has %s draws, but %s has %s; expected chains of equal length"
                        .formatted(chain.name(), chain.length(), chainNames.get(0), length + discarded));
            }
        }
        length = chain.length() - discarded;
        chainNames.add(chain.name());
        chain.variables()
                .forEach((name, draws) -> chainsByVariable
                        .computeIfAbsent(name, unused -> new ArrayList<>())
                        .add(Arrays.copyOfRange(draws, discarded, draws.length)));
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
                                            CellText.quote(name),
                                            chainNames.get(0)));
                });
    }
}
