package org.dsembench.harness.tools.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.dsembench.harness.analysis.verdict.Comparison;
import org.dsembench.harness.analysis.verdict.RunVerdict;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Seeds;
import org.dsembench.harness.study.Stopping;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.samplers.BuiltInSamplers;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.diagnostics.Convergence;
import org.dsembench.samplers.model.Dataset;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One check of one sampler. Chains on fixed data are lengthened until they mix, and compared with the reference's. How
 * fast they mixed then sets the thinning of the calibration.
 */
public final class Check {
    /** The chance, at most, that an exact sampler fails one of the statistical tests. The two parts share it equally. */
    public static final double FALSE_ALARMS = 0.01;

    /** The sampler with which the checked one must agree. */
    public static final String REFERENCE = BuiltInSamplers.mostTrusted();

    static final String LOG_LIKELIHOOD = "log-likelihood";
    static final String DISTANCE = "distance from the priors";

    private static final String DIVERGENCE_RISK =
            " Divergences can bias the draws by less than these tests detect, so try a smaller step size.";

    private static final Logger LOG = LoggerFactory.getLogger(Check.class);

    /** The default N. It is not a multiple of any SIMD width, so that the padding of the last vector is tested too. */
    private static final double PARTICIPANTS = 11;

    private static final double OCCASIONS = 20;
    private static final int CHAINS = 4;

    /** The number of discrepancies that a failure names. The page lists them all. */
    private static final int MAX_NAMED = 6;

    /** The fewest draws per chain on the fixed data. A lengthened chain keeps between this many and twice as many. */
    private static final int MIN_DRAWS = 750;

    /** The ESS that the run on the fixed data must reach. */
    private static final double MIN_ESS = 1000;

    /** Chains aim at twice the ESS that they need, which sharpens the comparison. */
    private static final Stopping UNTIL_MIXED = new Stopping(Stopping.Measure.ESS, 2 * MIN_ESS);

    /** The autocorrelation times between ranked draws. One is too few, since some datasets mix worse than the fixed one. */
    private static final double SPACING = 4;

    private final CheckRequest request;
    private final Scenario scenario;
    private final Samplers samplers;
    private final Cell cell;
    private final boolean takesPriors;
    private final Map<String, String> facts = new LinkedHashMap<>();
    private final List<String> failures = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    /** Throws an {@link InputException} for a bad request. Nothing is written. */
    public Check(CheckRequest request, Samplers samplers) {
        this.request = request;
        this.samplers = samplers;
        Experiment experiment = request.experiment();
        Map<String, Double> fixed = new LinkedHashMap<>(request.fixed());
        fixed.putIfAbsent("N", PARTICIPANTS);
        fixed.putIfAbsent("T", OCCASIONS);
        List<Condition> conditions = experiment.conditions(fixed);
        scenario = experiment.scenario(conditions.get(conditions.size() - 1));
        scenario.requireSimulableAsFitted();
        cell = request.overrides().cell(scenario, request.label(), samplers, 1);
        takesPriors = samplers.get(cell.algorithm())
                .refusal(CheckPriors.centred(scenario))
                .isEmpty();
    }

    /**
     * Makes the runs that the folder lacks, and judges them.
     *
     * @param progress makes a listener for the calibration, given its number of runs
     */
    public CheckResult run(Path folder, Scheduler scheduler, IntFunction<Consumer<RunRecord>> progress) {
        CheckStore store = new CheckStore(folder, request, scenario, samplers, scheduler);
        Dataset data = Generator.simulate(
                scenario, Seeds.data(request.seed(), cell.experiment() + "-agreement", cell.condition(), 1));
        CheckStore.Part part = takesPriors
                ? new CheckStore.Part("agreement", CheckPriors.displaced(scenario), replicate -> data)
                : new CheckStore.Part("agreement-own-priors", scenario.modelOn(data), replicate -> data);
        facts.put("Condition", scenario.condition().label());
        Optional<CheckStore.Run> checked = runOnFixedData(store, part, cell);
        Optional<CheckStore.Run> reference = checked.flatMap(run -> runOnFixedData(store, part, reference()));
        RunVerdict agreement = reference
                .map(run ->
                        RunVerdict.of(checked.orElseThrow().withLikelihood(), run.withLikelihood(), FALSE_ALARMS / 2))
                .orElse(RunVerdict.UNKNOWN);
        List<String> differing = agreement.failures().stream()
                .sorted(Comparator.comparingDouble(Comparison::severity).reversed())
                .map(Comparison::describe)
                .toList();
        if (!differing.isEmpty()) {
            failures.add("On the fixed data the sampler differs from " + REFERENCE + ": "
                    + ShortList.of(differing, MAX_NAMED, "; ") + ".");
        }
        if (scenario.model().hasLimitedResponses()) {
            notes.add(
                    "The log-likelihood of ordinal, binary and censored responses has no closed form, so it is not tested.");
        } else if (checked.isPresent() && !checked.get().draws().containsKey(LOG_LIKELIHOOD)) {
            notes.add("The sampler reports population parameters only, so the log-likelihood is not tested.");
        }
        if (!agreement.notCompared().isEmpty()) {
            notes.add("The " + String.join(" and the ", agreement.notCompared()) + " could not be compared.");
        }
        if (!takesPriors) {
            notes.add(
                    "The sampler has its priors built in, so it cannot be calibrated. Only agreement is tested, under the descriptor's priors.");
        }
        Optional<CheckResult.Ranks> ranks =
                checked.filter(run -> takesPriors).flatMap(run -> calibrate(store, run.record(), progress));
        facts.put("Command", request.command());
        return new CheckResult(
                request.label(),
                cell.experiment(),
                facts,
                failures,
                notes,
                agreement.comparisons(),
                agreement.limit(),
                ranks);
    }

    /** The cell of the reference sampler. Its settings are fixed, so that no descriptor or option can spoil it. */
    private Cell reference() {
        Settings settings = Settings.of(samplers.get(REFERENCE), Map.of("draws", 3000, "adapt_delta", 0.95));
        return new Cell(
                cell.experiment(),
                cell.condition(),
                REFERENCE,
                REFERENCE,
                settings.asMap(),
                false,
                CHAINS,
                1,
                Role.REFERENCE,
                UNTIL_MIXED,
                REFERENCE);
    }

    /** Runs a sampler on the fixed data until its chains mix. If they do not, it records a failure and returns nothing. */
    private Optional<CheckStore.Run> runOnFixedData(CheckStore store, CheckStore.Part part, Cell base) {
        Sampler sampler = samplers.get(base.algorithm());
        boolean isReference = base.role() == Role.REFERENCE;
        String subject = isReference ? "The reference, " + REFERENCE + "," : "The sampler";
        // The descriptor's draws are meant for measuring speed, and are far more than a check needs.
        int firstDraws = isReference || request.overrides().draws() != null
                ? Settings.of(sampler, base.settings()).draws()
                : Math.max(MIN_DRAWS, Settings.of(sampler, Map.of()).draws());
        LOG.info(
                "Fixed data: {} with {} chains of at least {} draws.",
                base.sampler(),
                CHAINS,
                Numbers.fixed(firstDraws, 0));
        Cell planned = store.cell(part, base, CHAINS, firstDraws, UNTIL_MIXED, 1);
        CheckStore.Run run =
                store.runs(part, planned, 2 * MIN_DRAWS, count -> record -> {}).get(0);
        if (!run.isOk()) {
            failures.add(subject + " " + run.fault());
            return Optional.empty();
        }
        Health health = run.record().health();
        double ess = Math.min(health.essBulk(), health.essTail());
        String figures = "%s chains of %s draws; smallest ESS %s, largest R-hat %s, %s divergences"
                .formatted(
                        CHAINS,
                        Numbers.fixed(run.record().draws(), 0),
                        Numbers.fixed(ess, 0),
                        Numbers.fixed(health.rhat(), 3),
                        health.divergences());
        facts.put(isReference ? "Reference" : "Sampler", base.sampler() + ": " + figures);
        if (health.divergences() > 0) {
            notes.add(subject + " had " + PageConventions.counted(health.divergences(), "divergence")
                    + " on the fixed data." + DIVERGENCE_RISK);
        }
        if (sampler.approximate() || (ess >= MIN_ESS && health.converged())) {
            return Optional.of(run);
        }
        failures.add(subject + (health.stuckChains() > 0 ? " has a chain that never moves" : " does not mix")
                + " (" + figures + "). A check needs an ESS of " + Numbers.fixed(MIN_ESS, 0)
                + " and an R-hat under " + Convergence.RHAT_LIMIT + ".");
        return Optional.empty();
    }

    private Optional<CheckResult.Ranks> calibrate(
            CheckStore store, RunRecord fixed, IntFunction<Consumer<RunRecord>> progress) {
        double autocorrelationTime = (double) fixed.chains()
                * fixed.draws()
                / Math.min(fixed.health().essBulk(), fixed.health().essTail());
        int thinning =
                Double.isNaN(autocorrelationTime) ? 1 : (int) Math.ceil(SPACING * Math.max(1, autocorrelationTime));
        Calibration calibration = new Calibration(scenario, request.seed());
        CheckStore.Part part = calibration.part();
        String design = "%s datasets, one chain each; ranks among %s draws, %s apart"
                .formatted(request.replicates(), Calibration.DRAWS, thinning);
        LOG.info("Calibration: {}.", design);
        facts.put("Calibration", design);
        Cell planned = store.cell(part, cell, 1, Calibration.DRAWS * thinning, Stopping.FIXED, request.replicates());
        List<CheckStore.Run> runs = store.runs(part, planned, Calibration.DRAWS, progress);
        for (CheckStore.Run run : runs) {
            if (!run.isOk() || run.record().health().stuckChains() > 0) {
                failures.add("On dataset " + run.record().key().replicate() + " of the calibration, the sampler "
                        + (run.isOk() ? "never moved." : run.fault()));
                return Optional.empty();
            }
        }
        LongSummaryStatistics divergences = runs.stream()
                .mapToLong(run -> run.record().health().divergences())
                .filter(count -> count > 0)
                .summaryStatistics();
        if (divergences.getCount() > 0) {
            notes.add("The sampler had " + PageConventions.counted(divergences.getSum(), "divergence") + " on "
                    + divergences.getCount() + " of the calibration's " + runs.size() + " datasets." + DIVERGENCE_RISK);
        }
        long slow = runs.stream()
                .filter(run -> !samplers.get(cell.algorithm()).approximate()
                        && !(run.record().health().essBulk() >= Calibration.DRAWS))
                .count();
        if (slow > runs.size() / 10) {
            notes.add("On " + slow + " datasets the ESS was under " + Calibration.DRAWS
                    + ", and dependent draws make extreme ranks more common.");
        }
        CheckResult.Ranks ranks =
                new CheckResult.Ranks(calibration.ranks(runs), new Uniformity(runs.size(), Calibration.DRAWS + 1));
        List<String> uneven = ranks.byQuantity().keySet().stream()
                .filter(quantity -> !ranks.passes(quantity))
                .toList();
        if (!uneven.isEmpty()) {
            failures.add("In the calibration the ranks are not uniform for " + String.join(", ", uneven) + ".");
        }
        return Optional.of(ranks);
    }
}
