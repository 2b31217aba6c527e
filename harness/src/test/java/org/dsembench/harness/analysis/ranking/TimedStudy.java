package org.dsembench.harness.analysis.ranking;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.report.page.MadeUpRuns;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.RecordParts;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;

/** An experiment whose runs have chosen costs and ESS. Each run of a sampler is its next replicate. */
public final class TimedStudy {
    private static final int PLANNED_REPLICATES = 100;

    private final Map<Cell, List<RunRecord>> runs = new LinkedHashMap<>();
    private Condition condition = MadeUpRuns.SMALL;
    private Machine machine = MadeUpRuns.MACHINE;

    /** What is added from here on has this condition. */
    public TimedStudy at(Condition next) {
        condition = next;
        return this;
    }

    /** What is added from here on ran on this processor. */
    public TimedStudy on(String processor) {
        machine = new Machine(processor, "", 256, "1.0");
        return this;
    }

    /** Converged runs that reach an ESS of 1,000 after these seconds, half of which are warm-up. */
    public TimedStudy taking(String sampler, double... seconds) {
        for (double total : seconds) {
            run(sampler, total, total / 2, 1000, 1.001);
        }
        return this;
    }

    /** A finished run whose tail-ESS is the smaller. */
    public TimedStudy run(String sampler, double seconds, double warmupSeconds, double ess, double rhat) {
        return add(sampler, Status.OK, seconds, warmupSeconds, RecordParts.health(2 * ess, ess, rhat, 0, 0, 0));
    }

    public TimedStudy timeout(String sampler, double seconds) {
        return add(sampler, Status.TIMEOUT, seconds, Double.NaN, Health.UNKNOWN);
    }

    public ExperimentRuns read() {
        return MadeUpRuns.read("", runs);
    }

    public Ranking pooled() {
        return Ranking.pooled(List.of(read()));
    }

    private TimedStudy add(String sampler, Status status, double seconds, double warmupSeconds, Health health) {
        Cell cell = MadeUpRuns.cell("toy", condition, sampler, 1000, 1000, PLANNED_REPLICATES);
        runs.putIfAbsent(cell, new ArrayList<>());
        List<RunRecord> own = Objects.requireNonNull(runs.get(cell));
        own.add(RecordParts.run(
                cell.run(own.size() + 1),
                status,
                "",
                4,
                1000,
                new Cost(seconds / 4, seconds, seconds, 0, warmupSeconds, Double.NaN),
                health,
                machine,
                "data",
                status == Status.OK ? List.of(MadeUpRuns.estimate("a", 1, 1, 0.5, health.essBulk())) : List.of()));
        return this;
    }
}
