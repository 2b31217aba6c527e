package org.dsembench.harness.study.run;

import java.util.Collection;
import java.util.function.Supplier;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.store.Study;
import org.dsembench.samplers.Problem;

/** Makes a study's planned runs ready to start. One thread at a time may use it, but the ready runs may go to any thread. */
public record Workload(Study study, ProblemSource source, Samplers samplers, Limits limits) {
    /**
     * What each run may hold and use.
     *
     * @param keptDraws the most draws per chain that the run's file holds
     * @param keptPoints the number of draws, over all chains, that are kept with each person's effects
     * @param threads the number of threads of the whole process
     */
    public record Limits(int keptDraws, int keptPoints, int threads, int threadsPerChain) {}

    /** A workload on the data that the study's plans describe. */
    public Workload(Study study, Samplers samplers, int keptDraws, int threads) {
        this(study, new PlannedProblems(study), samplers, new Limits(keptDraws, PersonRecoveries.POINTS, threads, 1));
    }

    /** The heap that one run of a cell needs. */
    public long bytes(Cell cell) {
        return Memory.of(cell, samplers.get(cell.algorithm()), source.model(cell), source.size(cell), limits);
    }

    /** The number of responses times the number of chains, as a rough measure of its work. */
    public double size(Cell cell) {
        Condition size = source.scenario(cell).condition();
        return (double) cell.chains()
                * size.participants()
                * size.occasions()
                * source.model(cell).indicators().length;
    }

    /** Throws an {@link InputException} if a run of one of the cells cannot fit in this process. */
    public void requireMemory(Collection<Cell> cells) {
        cells.forEach(cell -> Memory.require(cell, bytes(cell)));
    }

    public ReadyRun ready(PlannedRun run) {
        Cell cell = run.cell();
        Scenario scenario = source.scenario(cell);

        Supplier<ProblemSource.Replicate> data = source.data(run);
        Supplier<ReadyRun.Input> problem = () -> {
            ProblemSource.Replicate made = data.get();
            return new ReadyRun.Input(
                    new Problem(
                            made.model(),
                            made.data(),
                            scenario.start(made.data(), cell.ownStart()),
                            limits.threadsPerChain),
                    made.personTruths(),
                    scenario.derived());
        };
        return new ReadyRun(
                run,
                samplers.get(cell.algorithm()),
                samplers.revision(cell.algorithm()),
                study.plan(cell).seed(),
                problem,
                source.truths(cell),
                Math.floorDiv(limits.keptPoints + cell.chains() - 1, cell.chains()),
                bytes(cell));
    }
}
