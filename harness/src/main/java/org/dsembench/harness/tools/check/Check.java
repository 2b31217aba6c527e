package org.dsembench.harness.tools.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.dsembench.harness.analysis.verdict.RunVerdict;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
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

    public static final String REFERENCE = BuiltInSamplers.mostTrusted();

    static final String LOG_LIKELIHOOD = "log-likelihood";
    static final String DISTANCE = "distance from the priors";

    private static final Logger LOG = LoggerFactory.getLogger(Check.class);

    /** Not a multiple of any vector's width, so that padding is tested too. */
    private static final double PARTICIPANTS = 11;

    private static final double OCCASIONS = 20;
    private static final int CHAINS = 4;
    private static final int KEPT = 750;
    private static final double ENOUGH_ESS = 1000;
    private static final int MOST_DRAWS = 400_000;
    private static final int LARGEST_GROWTH = 16;

    /** Ranked draws lie so many autocorrelation times apart, since some datasets mix worse than the fixed one. */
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
        scenario.requireSimulable();
        cell = request.overrides().cell(scenario, request.label(), samplers, 1);
        takesPriors = samplers.get(cell.algorithm())
                .refusal(CheckPriors.centred(scenario))
                .isEmpty();
    }

    /**
     * Makes the runs that the folder lacks, and judges them.
     *
     * @param progress makes a listener for so many runs of the calibration
     */
    public CheckResult run(Path folder, Scheduler scheduler, IntFunction<Consumer<RunRecord>> progress) {
        CheckStore store = new CheckStore(folder, request, scenario, samplers, scheduler);
        Dataset data = Generator.simulate(
                scenario, Seeds.data(request.seed(), cell.experiment() + "-agreement", cell.condition(), 1));
        CheckStore.Part part = takesPriors
                ? new CheckStore.Part("agreement", CheckPriors.displaced(scenario), replicate -> data)
                : new CheckStore.Part("agreement-own-priors", scenario.model(), replicate -> data);
        facts.put("Condition", scenario.condition().label());
        Optional<CheckStore.Run> own = mixed(store, part, cell);
        Optional<CheckStore.Run> reference = own.flatMap(run -> mixed(store, part, reference()));
        RunVerdict agreement = reference
                .map(run -> RunVerdict.of(
                        own.orElseThrow().estimates(),
                        own.orElseThrow().record().health(),
                        run.estimates(),
                        FALSE_ALARMS / 2))
                .orElse(RunVerdict.UNKNOWN);
        List<String> apart = agreement.failures().stream()
                .map(comparison -> "the " + comparison.statistic() + " of " + comparison.quantity())
                .toList();
        if (!apart.isEmpty()) {
            failures.add("On fixed data it differs from " + REFERENCE + " in " + String.join(", ", apart) + ".");
        }
        if (scenario.model().hasLimitedResponses()) {
            notes.add(
                    "The log-likelihood of ordinal, binary and censored responses has no closed form, so it is not tested.");
        } else if (own.isPresent() && !own.get().draws().containsKey(LOG_LIKELIHOOD)) {
            notes.add("The sampler gives population parameters only, so the log-likelihood is not tested.");
        }
        if (!takesPriors) {
            notes.add(
                    "The sampler has its priors built in, so it cannot be calibrated. Only agreement is tested, under the descriptor's priors.");
        }
        Optional<CheckResult.Ranks> ranks =
                own.filter(run -> takesPriors).flatMap(run -> calibrate(store, run.record(), progress));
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

    /** With settings of the check's own, which neither the descriptor nor an option can spoil. */
    private Cell reference() {
        Settings settings = Settings.of(samplers.get(REFERENCE), Map.of("draws", 3000, "adapt_delta", 0.95));
        return new Cell(cell.experiment(), cell.condition(), REFERENCE, REFERENCE, settings.asMap(), false, CHAINS, 1)
                .with(Role.REFERENCE, Stopping.FIXED);
    }

    /** A run with chains long enough to mix, or else nothing, and a failure that says why. */
    private Optional<CheckStore.Run> mixed(CheckStore store, CheckStore.Part part, Cell base) {
        Sampler sampler = samplers.get(base.algorithm());
        boolean reference = base.role() == Role.REFERENCE;
        String who = reference ? "The reference, " + REFERENCE + "," : "It";
        // The descriptor's draws are meant for measuring speed, and are far more than a check needs.
        int draws = reference || request.overrides().draws() != null
                ? Settings.of(sampler, base.settings()).draws()
                : Math.max(KEPT, Settings.of(sampler, Map.of()).draws());
        double earlier = 0;
        while (true) {
            LOG.info("Fixed data: {} with {} chains of {} draws.", base.sampler(), CHAINS, Numbers.fixed(draws, 0));
            CheckStore.Run run = store.runs(part, store.cell(part, base, CHAINS, draws, 1), KEPT, count -> record -> {})
                    .get(0);
            if (!run.isOk()) {
                failures.add(who + " " + run.fault());
                return Optional.empty();
            }
            Health health = run.record().health();
            double ess = Math.min(health.essBulk(), health.essTail());
            String figures = "%s chains of %s draws; smallest ESS %s, largest R-hat %s, %s divergences"
                    .formatted(
                            CHAINS,
                            Numbers.fixed(draws, 0),
                            Numbers.fixed(ess, 0),
                            Numbers.fixed(health.rhat(), 3),
                            health.divergences());
            facts.put(reference ? "Reference" : "Sampler", base.sampler() + ": " + figures);
            if (sampler.approximate() || (ess >= ENOUGH_ESS && health.converged())) {
                return Optional.of(run);
            }
            // An ESS of a few per chain says only that the chains are too short, so it need not have grown yet.
            boolean stalled = ess < earlier || (earlier > 0 && ess < 2 * CHAINS);
            if (health.stuckChains() > 0 || stalled || draws >= MOST_DRAWS) {
                failures.add(who + (health.stuckChains() > 0 ? " has a chain that never moves" : " does not mix")
                        + " (" + figures + "). A check needs an ESS of " + Numbers.fixed(ENOUGH_ESS, 0)
                        + " and an R-hat under " + Convergence.RHAT_LIMIT + ".");
                return Optional.empty();
            }
            double growth = Double.isNaN(ess)
                    ? LARGEST_GROWTH
                    : Math.max(2, Math.min(LARGEST_GROWTH, Math.ceil(2 * ENOUGH_ESS / ess)));
            earlier = growth == LARGEST_GROWTH ? Math.max(1, ess) : 0;
            draws = (int) Math.min(MOST_DRAWS, draws * growth);
        }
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
        Cell planned = store.cell(part, cell, 1, Calibration.DRAWS * thinning, request.replicates());
        List<CheckStore.Run> runs = store.runs(part, planned, Calibration.DRAWS, progress);
        for (CheckStore.Run run : runs) {
            if (!run.isOk() || run.record().health().stuckChains() > 0) {
                failures.add("On dataset " + run.record().key().replicate() + " of the calibration it "
                        + (run.isOk() ? "never moved." : run.fault()));
                return Optional.empty();
            }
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
