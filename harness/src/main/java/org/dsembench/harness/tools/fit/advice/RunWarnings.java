package org.dsembench.harness.tools.fit.advice;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.samplers.BuiltInSamplers;
import org.dsembench.samplers.diagnostics.Convergence;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * Puts a run's diagnostics into words, with a severity that depends on how far each is past its limit.
 *
 * @param causeKnown whether another warning names a likely cause, so that more draws are not the first thing to try
 */
record RunWarnings(RunRecord run, Map<String, Summary> summaries, boolean causeKnown) {

    /** Below this, the estimates of R-hat and of the Monte Carlo error are themselves unreliable (Vehtari et al. 2021). */
    private static final int ESS_PER_CHAIN = 100;

    private static final int USUAL_CHAINS = 4;

    /** A share of divergent draws that is too small to move a 95% interval, unless they mark a region never entered. */
    private static final double FEW_DIVERGENCES = 0.001;

    private static final int NAMED = 5;

    static boolean mixedPoorly(Summary summary) {
        return summary.rhat() >= Health.UNRELIABLE_RHAT || summary.essBulk() < ESS_PER_CHAIN;
    }

    static boolean divergedOften(RunRecord run) {
        return run.health().divergences() >= FEW_DIVERGENCES * run.chains() * run.draws();
    }

    List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        Health health = run.health();
        if (!run.reason().isEmpty()) {
            warnings.add(Warning.doubt(Topic.RUN, "The run " + run.reason() + "."));
        }
        if (health.kind() == Health.Kind.APPROXIMATE) {
            warnings.add(Warning.doubt(
                    Topic.APPROXIMATION,
                    "These draws come from an approximation. R-hat and ESS do not measure its error"
                            + (health.paretoK() <= Health.MOST_PARETO_K
                                    ? ", and its low Pareto k of " + Numbers.fixed(health.paretoK(), 2)
                                            + " does not prove that the error is small"
                                    : "")
                            + ". To measure the error, compare with an exact sampler, as in --sampler "
                            + run.key().sampler() + "," + BuiltInSamplers.recommended() + "."));
        } else if (health.stuckChains() > 0) {
            warnings.add(grave(
                    Topic.STUCK_CHAINS,
                    health.stuckChains() + " of " + run.chains()
                            + " chains never moved, so the estimates are meaningless."
                            + remedy("Check the data's scale and the initial values.")));
        } else if (!undiagnosed().isEmpty()) {
            warnings.add(new Warning(
                    Warning.Severity.GRAVE,
                    Topic.RHAT,
                    "R-hat and ESS are undefined, so convergence is unknown. Ask for more draws with --draws.",
                    undiagnosed()));
        }
        if (health.paretoK() > Health.MOST_PARETO_K) {
            warnings.add(grave(
                    Topic.PARETO_K,
                    "The Pareto k is " + Numbers.fixed(health.paretoK(), 2) + ", above " + Health.MOST_PARETO_K
                            + ", so the approximation is far from the posterior. Do not rely on the estimates."));
        }
        warnings.addAll(mixing());
        if (health.divergences() > 0) {
            warnings.add(divergences());
        }
        if (health.ebfmi() < Health.LEAST_EBFMI) {
            warnings.add(Warning.doubt(
                    Topic.EBFMI,
                    "E-BFMI is " + Numbers.fixed(health.ebfmi(), 2) + " in the worst chain, under " + Health.LEAST_EBFMI
                            + ", so the tails may have been missed."
                            + remedy("Raise --draws, or confirm the intervals with another sampler.")));
        }
        if (health.treeDepthHits() > 0) {
            warnings.add(
                    Warning.note(
                            Topic.TREE_DEPTH,
                            ofAllDraws(health.treeDepthHits())
                                    + " reached the limit on tree depth. That slows sampling, but does not bias the estimates."));
        }
        return warnings;
    }

    /** The parameters that have no R-hat or no ESS. */
    private Set<String> undiagnosed() {
        return summaries.entrySet().stream()
                .filter(entry -> Double.isNaN(entry.getValue().rhat())
                        || Double.isNaN(entry.getValue().essBulk()))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    /**
     * The warnings on R-hat and ESS. Chains that disagree have a low ESS too, which then gets no warning of its own.
     */
    private List<Warning> mixing() {
        Map<String, Double> rhats = worst(Summary::rhat, rhat -> rhat >= Convergence.RHAT_LIMIT, -1);
        Map<String, Double> bulk = worst(Summary::essBulk, ess -> ess < requiredEss(), 1);
        Map<String, Double> tail = worst(Summary::essTail, ess -> ess < requiredEss(), 1);
        String rhat = "R-hat is 1.01 or more for " + list(rhats, 3) + ".";
        if (rhats.values().stream().anyMatch(value -> value >= Health.UNRELIABLE_RHAT)) {
            return List.of(new Warning(
                    Warning.Severity.GRAVE,
                    Topic.RHAT,
                    rhat + " The chains disagree, so do not rely on the estimates."
                            + remedy("Raise --warmup and --draws."),
                    rhats.keySet()));
        }
        List<Warning> warnings = new ArrayList<>();
        String drawMore = remedy("Raise --draws, or give --until-ess " + requiredEss() + ".");
        if (!rhats.isEmpty()) {
            warnings.add(
                    bulk.isEmpty() && tail.isEmpty()
                            ? new Warning(
                                    Warning.Severity.NOTE,
                                    Topic.RHAT,
                                    rhat + " The excess is small, and every ESS is above " + requiredEss()
                                            + ", so this alone is no reason for doubt. Doubling --draws should bring R-hat below 1.01.",
                                    rhats.keySet())
                            : new Warning(
                                    Warning.Severity.DOUBT,
                                    Topic.RHAT,
                                    rhat + " The chains have not fully converged.",
                                    rhats.keySet()));
        }
        String low = "-ESS is low, under " + Numbers.fixed(requiredEss(), 0) + ", for ";
        if (!bulk.isEmpty()) {
            warnings.add(new Warning(
                    Warning.Severity.DOUBT,
                    Topic.ESS,
                    "Bulk" + low + list(bulk, 0) + ". Posterior means are imprecise."
                            + (tail.isEmpty() ? drawMore : ""),
                    bulk.keySet()));
        }
        if (!tail.isEmpty()) {
            warnings.add(new Warning(
                    Warning.Severity.DOUBT,
                    Topic.ESS,
                    "Tail" + low + list(tail, 0) + ". The ends of the credible intervals are imprecise." + drawMore,
                    tail.keySet()));
        }
        return warnings;
    }

    private Warning divergences() {
        long count = run.health().divergences();
        String text = ofAllDraws(count) + " ended in a divergence";
        return !divergedOften(run)
                ? Warning.note(
                        Topic.DIVERGENCES,
                        text + ". So few divergences seldom matter. To check, raise adapt_delta with --tune and"
                                + " compare the estimates.")
                : Warning.doubt(
                        Topic.DIVERGENCES,
                        text + ", so part of the posterior may have been missed."
                                + remedy("Raise adapt_delta with --tune, or simplify the model."));
    }

    private String remedy(String usual) {
        return causeKnown
                ? " Deal with the cause in the warning above first; until then, longer chains seldom help."
                : " " + usual;
    }

    private int requiredEss() {
        return ESS_PER_CHAIN * Math.max(USUAL_CHAINS, run.chains());
    }

    private String ofAllDraws(long count) {
        return Numbers.fixed((double) count, 0) + " of " + Numbers.fixed((double) run.chains() * run.draws(), 0)
                + " draws";
    }

    private static Warning grave(Topic topic, String text) {
        return new Warning(Warning.Severity.GRAVE, topic, text, Set.of());
    }

    /** The parameters whose statistic is bad, worst first. The sign is 1 if small is bad. */
    private Map<String, Double> worst(ToDoubleFunction<Summary> statistic, DoublePredicate bad, int sign) {
        Map<String, Double> found = new LinkedHashMap<>();
        summaries.entrySet().stream()
                .filter(entry -> bad.test(statistic.applyAsDouble(entry.getValue())))
                .sorted(Comparator.comparingDouble(entry -> sign * statistic.applyAsDouble(entry.getValue())))
                .forEachOrdered(entry -> found.put(entry.getKey(), statistic.applyAsDouble(entry.getValue())));
        return found;
    }

    private static String list(Map<String, Double> values, int decimals) {
        return ShortList.of(
                values.entrySet().stream()
                        .map(entry -> entry.getKey() + " (" + Numbers.fixed(entry.getValue(), decimals) + ")")
                        .toList(),
                NAMED,
                ", ");
    }
}
