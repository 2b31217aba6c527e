package org.dsembench.harness.study.run;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * The result of a {@link ReadyRun}. Unless the run's status is ok, it has no chains and no summaries.
 *
 * @param summaries the summary of each reported quantity, in the model's order
 * @param derived the summaries of the descriptor's derived quantities
 * @param cutShort whether an interruption or the time limit stopped the chains, and these are the draws that they had
 */
public record FinishedRun(
        RunRecord run,
        List<Chain> chains,
        Map<String, Summary> summaries,
        Map<String, Summary> derived,
        boolean cutShort) {
    static FinishedRun withoutDraws(RunRecord run) {
        return new FinishedRun(run, List.of(), Map.of(), Map.of(), false);
    }

    /** All draws of each reported quantity as {@code [chain][draw]}, not copied. */
    public Map<String, double[][]> draws() {
        Map<String, double[][]> draws = new LinkedHashMap<>();
        for (String name : summaries.keySet()) {
            int quantity = draws.size();
            draws.put(name, chains.stream().map(chain -> chain.draws(quantity)).toArray(double[][]::new));
        }
        return draws;
    }

    /** The draws to store: at most {@code limit} per chain, evenly thinned. */
    public KeptDraws kept(int limit) {
        if (chains.isEmpty() || limit == 0) {
            return KeptDraws.NONE;
        }
        return thinned(KeptDraws.thinningFor(run.draws(), limit));
    }

    /** The draws of each chain whose index is a multiple of {@code thinning}. */
    public KeptDraws thinned(int thinning) {
        Map<String, double[][]> posterior = draws();
        Map<String, double[][]> statistics = new TreeMap<>();
        for (Chain chain : chains) {
            chain.statistics()
                    .forEach(
                            (name, values) -> statistics
                                    .computeIfAbsent(name, absent -> new double[chains.size()][])[
                                    chains.indexOf(chain)] = values);
        }
        posterior.replaceAll((name, values) -> thin(values, thinning));
        statistics.replaceAll((name, values) -> thin(values, thinning));
        return new KeptDraws(thinning, posterior, statistics);
    }

    /** A chain that never recorded a statistic gets zeros. */
    private double[][] thin(double[][] all, int thinning) {
        double[][] kept = new double[chains.size()][(run.draws() - 1) / thinning + 1];
        for (int c = 0; c < kept.length; c++) {
            double[] chain = all[c];
            Arrays.setAll(kept[c], i -> chain == null ? 0 : chain[i * thinning]);
        }
        return kept;
    }
}
