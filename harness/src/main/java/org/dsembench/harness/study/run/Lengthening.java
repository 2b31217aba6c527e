package org.dsembench.harness.study.run;

import java.util.function.Supplier;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.Stopping;
import org.dsembench.samplers.model.Model;

/**
 * Decides how long a run's chains should be under its {@link Stopping} rule. The rule is tested only when all chains have
 * reached the same length, so no length depends on the number of threads.
 */
final class Lengthening {
    /** Numbers that all chains of a run may record under a rule, which is about 300 MB with the diagnostics' buffers. */
    private static final double MOST_VALUES = 4e7;

    /** Recorded or needed per draw besides the reported parameters. */
    private static final int OTHER_VALUES = 16;

    /** A reference that is not there at so many times its first length is given up. */
    private static final int MOST_GROWTH_OF_A_REFERENCE = 32;

    /** Chains are given up if, at their present ESS per draw, even the longest allowed would stay under this ESS. */
    private static final double HOPELESS_ESS = 250;

    /** Chains that advance lose nothing by small steps, but each test costs a summary of all draws. */
    private static final Growth ADVANCING = new Growth(1.05, 1.2, 4);

    /** Chains that start again should seldom have to. */
    private static final Growth RESTARTING = new Growth(1.5, 2, 16);

    /** A budget counts as spent within this share, by chains that advance and by those that start again. */
    private static final double NEAR = 0.02;

    private static final double ROUGHLY = 0.1;

    /** The share of the remaining budget that a round aims at while the cost of a draw is still uncertain. */
    private static final double CAUTIOUS_SHARE = 0.7;

    private static final double MOST_GROWTH_IN_A_BUDGET = 50;
    private static final int MOST_RESTARTS = 6;

    private final Stopping rule;
    private final int most;
    private final double warmupIterations;
    private int rounds;
    private int earlierDraws;
    private double earlierSpent;

    /** Factors on the length: the margin on what the ESS predicts, and the least and most of one step. */
    private record Growth(double margin, double least, double most) {}

    Lengthening(Cell cell, Model model) {
        rule = cell.stopping();
        most = mostDraws(cell, model);
        warmupIterations = cell.setting("warmup") + cell.setting("burnin");
    }

    /** The longest that a chain of the cell can become. */
    static int mostDraws(Cell cell, Model model) {
        double room = MOST_VALUES / cell.chains() / (model.reported().size() + OTHER_VALUES);
        double wanted = cell.role() == Role.COMPARED
                ? room
                : Math.min(room, (double) MOST_GROWTH_OF_A_REFERENCE * cell.draws());
        return cell.stopping().isFixed() ? cell.draws() : (int) Math.max(cell.draws(), wanted);
    }

    /**
     * The length of the next round, which is the present one if the run is over.
     *
     * @param health of the draws so far; it is asked only if the rule needs it
     */
    int next(RunAttempt attempt, Supplier<Health> health) {
        double length = switch (rule.measure()) {
            case DRAWS -> attempt.draws();
            case ESS -> towardsEss(attempt, health.get());
            case CPU_SECONDS, EVALUATIONS -> withinBudget(attempt);
        };
        return (int) Math.max(1, Math.min(most, length));
    }

    /** Whether a run has cost so much more than its budget that it cannot stand beside the others. */
    boolean isOverBudget(Cost cost) {
        return rule.isBudget() && spent(cost) > (1 + ROUGHLY) * rule.amount();
    }

    /** What a finished run's record should say of a rule that it has not met, or else nothing. */
    String shortfall(RunAttempt attempt, Health health) {
        boolean met = switch (rule.measure()) {
            case DRAWS -> true;
            case ESS -> hasEnough(health) || health.kind() == Health.Kind.APPROXIMATE;
            case CPU_SECONDS, EVALUATIONS -> spent(attempt.cost()) >= (1 - ROUGHLY) * rule.amount();
        };
        String why = attempt.draws() == most
                ? ", which is the most that a chain may have"
                : isHopeless(attempt, health) ? ", because the chains do not mix" : "";
        return met ? "" : "stopped short of " + rule + " at " + attempt.draws() + " draws" + why;
    }

    private boolean hasEnough(Health health) {
        return health.converged() && Math.min(health.essBulk(), health.essTail()) >= rule.amount();
    }

    private boolean isHopeless(RunAttempt attempt, Health health) {
        return rule.measure() == Stopping.Measure.ESS && attempt.draws() > hopelessLength(health);
    }

    /** The length beyond which this ESS is hopeless. A stuck chain's ESS of 0 counts as 1, so that short chains go on. */
    private double hopelessLength(Health health) {
        double ess = Math.max(1, Math.min(health.essBulk(), health.essTail()));
        return ess * most / Math.min(HOPELESS_ESS, rule.amount());
    }

    private double towardsEss(RunAttempt attempt, Health health) {
        if (hasEnough(health) || isHopeless(attempt, health) || health.kind() == Health.Kind.APPROXIMATE) {
            return attempt.draws();
        }
        Growth growth = attempt.canAdvance() ? ADVANCING : RESTARTING;
        // Going far beyond the hopeless length would only waste time if the ESS is not growing.
        double wanted = Math.min(
                growth.margin * rule.amount() / Math.min(health.essBulk(), health.essTail()),
                hopelessLength(health) / attempt.draws());
        return Math.ceil(attempt.draws()
                * (Double.isNaN(wanted) ? growth.most : Math.max(growth.least, Math.min(growth.most, wanted))));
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
            more = left < NEAR * rule.amount()
                    ? 0
                    : left / perDraw * (left > ROUGHLY * rule.amount() ? CAUTIOUS_SHARE : 1);
        } else {
            more = Math.abs(left) <= ROUGHLY / 2 * rule.amount() || ++rounds > MOST_RESTARTS ? 0 : left / perDraw;
        }
        // No shorter run would help where warm-up alone is too dear.
        return draws + more < 1 ? draws : Math.floor(Math.min(MOST_GROWTH_IN_A_BUDGET * draws, draws + more));
    }

    /** From the end of warm-up for chains that advance, and otherwise from the last two attempts. */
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
