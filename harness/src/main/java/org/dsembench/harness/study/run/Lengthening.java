package org.dsembench.harness.study.run;

import java.util.Optional;
import java.util.function.Supplier;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.Stopping;
import org.dsembench.samplers.diagnostics.Convergence;
import org.dsembench.samplers.model.Model;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides how long a run's chains should be under its {@link Stopping} rule. The rule is tested only when all chains have
 * reached the same length, so no length depends on the number of threads.
 */
final class Lengthening {
    private static final Logger LOG = LoggerFactory.getLogger(Lengthening.class);

    /** The most numbers that all chains of a run may record under a rule, which is about 300 MB with the diagnostics' buffers. */
    private static final double MAX_VALUES = 4e7;

    /** The same limit for a fit of the default length, which must not need a large heap. */
    private static final double MAX_VALUES_BY_DEFAULT = 1e7;

    /** A fit of the default length may grow to this multiple of its first length, however many parameters it has. */
    private static final int ASSURED_GROWTH_BY_DEFAULT = 16;

    /** The evaluations at which a fit of the default length gives up. With the last trajectories, it stays under a million. */
    private static final double MAX_EVALUATIONS_BY_DEFAULT = 990_000;

    /** The numbers that are recorded or needed per draw, besides the reported parameters. */
    private static final int OTHER_VALUES = 16;

    /** A reference posterior is given up if it has not reached its ESS at this multiple of its first length. */
    private static final int MAX_GROWTH_OF_A_REFERENCE = 32;

    /** Chains are given up if, at their present ESS per draw, even the longest allowed would stay under this ESS. */
    private static final double HOPELESS_ESS = 250;

    /**
     * The growth of chains that can go on where they stopped. Small steps waste no draws, but each needs diagnostics. A
     * step at most doubles the length, because the smallest of many ESSs is too low in short chains.
     */
    private static final Growth ADVANCING = new Growth(1.05, 1.15, 2);

    /** The growth of chains that must start again at each length. Large steps keep the restarts few. */
    private static final Growth RESTARTING = new Growth(1.5, 2, 16);

    /** A budget counts as spent within this share of it. Chains that must start again have the wider tolerance. */
    private static final double ADVANCING_TOLERANCE = 0.02;

    private static final double RESTARTING_TOLERANCE = 0.1;

    /** The share of the remaining budget that a round aims at while the cost of a draw is still uncertain. */
    private static final double CAUTIOUS_SHARE = 0.7;

    private static final double MAX_GROWTH_IN_A_BUDGET = 50;
    private static final int MAX_RESTARTS = 6;

    private final Stopping rule;
    private final int max;
    private final double warmupIterations;
    private volatile Optional<RunProgress.EssTest> lastTest = Optional.empty();
    private double essTarget;
    private int rounds;
    private int earlierDraws;
    private double earlierSpent;

    /** Factors on the length: the margin on what the ESS predicts, and the least and most of one step. */
    private record Growth(double margin, double min, double max) {}

    Lengthening(Cell cell, Model model) {
        rule = cell.stopping();
        essTarget = rule.amount();
        max = maxDraws(cell, model);
        warmupIterations = cell.setting("warmup") + cell.setting("burnin");
    }

    /** The longest that a chain of the cell can become. */
    static int maxDraws(Cell cell, Model model) {
        double valuesPerDraw = (double) cell.chains() * (model.reported().size() + OTHER_VALUES);
        double room = MAX_VALUES / valuesPerDraw;
        double wanted = cell.role() == Role.COMPARED ? room : (double) MAX_GROWTH_OF_A_REFERENCE * cell.draws();
        if (cell.stopping().measure() == Stopping.Measure.RELIABLE_ESS) {
            wanted = Math.max(MAX_VALUES_BY_DEFAULT / valuesPerDraw, ASSURED_GROWTH_BY_DEFAULT * cell.draws());
        }
        return cell.stopping().isFixed() ? cell.draws() : (int) Math.max(cell.draws(), Math.min(room, wanted));
    }

    /** The most evaluations of a run of the cell, warm-up included. Its draws may always take as many as its warm-up. */
    static double maxEvaluations(Cell cell) {
        return cell.stopping().measure() == Stopping.Measure.RELIABLE_ESS
                ? MAX_EVALUATIONS_BY_DEFAULT
                : Double.POSITIVE_INFINITY;
    }

    Optional<RunProgress.EssTest> lastTest() {
        return lastTest;
    }

    /**
     * The length of the next round, which is the present one if the run is over.
     *
     * @param health gives the diagnostics of the draws so far; it is called only if the rule needs it
     */
    int next(RunAttempt attempt, Supplier<Health> health) {
        double length = switch (rule.measure()) {
            case DRAWS -> attempt.draws();
            case ESS, RELIABLE_ESS -> {
                raiseTarget(attempt);
                Health now = health.get();
                lastTest = Optional.of(new RunProgress.EssTest(
                        attempt.draws(), Math.min(now.essBulk(), now.essTail()), now.rhat(), essTarget, max));
                yield attempt.isOutOfEvaluations() ? attempt.draws() : towardsEss(attempt, now);
            }
            case CPU_SECONDS, EVALUATIONS -> withinBudget(attempt);
        };
        return (int) Math.max(1, Math.min(max, length));
    }

    /** Whether a run has cost so much more than its budget that it cannot be compared with the others. */
    boolean isOverBudget(Cost cost) {
        return rule.isBudget() && spent(cost) > (1 + RESTARTING_TOLERANCE) * rule.amount();
    }

    /** What a finished run's record should say of a rule that it has not met, or else nothing. */
    String shortfall(RunAttempt attempt, Health health) {
        boolean met = switch (rule.measure()) {
            case DRAWS -> true;
            case ESS, RELIABLE_ESS -> hasEnough(health) || health.kind() == Health.Kind.APPROXIMATE;
            case CPU_SECONDS, EVALUATIONS -> spent(attempt.cost()) >= (1 - RESTARTING_TOLERANCE) * rule.amount();
        };
        if (met) {
            return "";
        }
        if (rule.measure() == Stopping.Measure.RELIABLE_ESS) {
            return "stopped short of an ESS of %s with R-hat under %s, because it reached a default fit's limit on %s. --until-ess or --draws samples for longer"
                    .formatted(
                            Numbers.fixed(essTarget, 0),
                            Convergence.RHAT_LIMIT,
                            attempt.isOutOfEvaluations() ? "evaluations" : "memory");
        }
        String why = attempt.draws() == max
                ? ", which is the most that a chain may have"
                : isHopeless(attempt, health) ? ", because the chains do not mix" : "";
        return "stopped short of " + rule + " at " + attempt.draws() + " draws" + why;
    }

    private boolean hasEnough(Health health) {
        return health.converged() && Math.min(health.essBulk(), health.essTail()) >= essTarget;
    }

    private void raiseTarget(RunAttempt attempt) {
        double asked = rule.amount() * attempt.essFactor();
        if (rule.measure() == Stopping.Measure.RELIABLE_ESS && asked > essTarget) {
            essTarget = asked;
            LOG.info(
                    "The posterior has a ridge that may hide a tail, so sampling goes on until every ESS reaches {}.",
                    Numbers.fixed(asked, 0));
        }
    }

    private boolean isHopeless(RunAttempt attempt, Health health) {
        return attempt.draws() > hopelessLength(health);
    }

    /**
     * The length beyond which this ESS is hopeless. A stuck chain's ESS of 0 counts as 1, so that short chains go on. Only
     * {@code --until-ess} gives up in this way, since a fit of the default length has a limit on its work instead.
     */
    private double hopelessLength(Health health) {
        double ess = Math.max(1, Math.min(health.essBulk(), health.essTail()));
        return rule.measure() == Stopping.Measure.ESS
                ? ess * max / Math.min(HOPELESS_ESS, rule.amount())
                : Double.POSITIVE_INFINITY;
    }

    private double towardsEss(RunAttempt attempt, Health health) {
        if (hasEnough(health) || isHopeless(attempt, health) || health.kind() == Health.Kind.APPROXIMATE) {
            return attempt.draws();
        }
        Growth growth = attempt.canAdvance() ? ADVANCING : RESTARTING;
        // Going far beyond the hopeless length would only waste time if the ESS is not growing.
        double wanted = Math.min(
                growth.margin * essTarget / Math.min(health.essBulk(), health.essTail()),
                hopelessLength(health) / attempt.draws());
        return Math.ceil(attempt.draws()
                * (Double.isNaN(wanted) ? growth.max : Math.max(growth.min, Math.min(growth.max, wanted))));
    }

    private double withinBudget(RunAttempt attempt) {
        Cost cost = attempt.cost();
        if (rule.measure() == Stopping.Measure.EVALUATIONS && cost.evaluations() == 0) {
            throw new IllegalStateException(
                    "the sampler counts no evaluations; give the budget as a time, such as 10s");
        }
        int draws = attempt.draws();
        double left = rule.amount() - spent(cost);
        double perDraw = costPerDraw(attempt, cost);
        earlierDraws = draws;
        earlierSpent = spent(cost);
        double more;
        if (attempt.canAdvance()) {
            more = left < ADVANCING_TOLERANCE * rule.amount()
                    ? 0
                    : left / perDraw * (left > RESTARTING_TOLERANCE * rule.amount() ? CAUTIOUS_SHARE : 1);
        } else {
            more = Math.abs(left) <= RESTARTING_TOLERANCE / 2 * rule.amount() || ++rounds > MAX_RESTARTS
                    ? 0
                    : left / perDraw;
        }
        // No shorter run would help if warm-up alone exceeds the budget.
        return draws + more < 1 ? draws : Math.floor(Math.min(MAX_GROWTH_IN_A_BUDGET * draws, draws + more));
    }

    /** The cost of a draw: measured since warm-up for chains that go on, and otherwise between the last two attempts. */
    private double costPerDraw(RunAttempt attempt, Cost cost) {
        double warmup =
                rule.measure() == Stopping.Measure.EVALUATIONS ? cost.warmupEvaluations() : cost.warmupSeconds();
        double measured = attempt.canAdvance()
                ? (spent(cost) - warmup) / attempt.draws()
                : earlierDraws == 0 ? 0 : (spent(cost) - earlierSpent) / (attempt.draws() - earlierDraws);
        return measured > 0 ? measured : spent(cost) / (warmupIterations + attempt.draws());
    }

    private double spent(Cost cost) {
        return rule.measure() == Stopping.Measure.EVALUATIONS ? (double) cost.evaluations() : cost.cpuSeconds();
    }
}
