package org.dsembench.harness.study.run;

import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;

/** Where the problems of runs come from: a simulation, a file, or draws from the priors. */
public interface ProblemSource {
    /** The scenario that gives the size of a cell's data and its initial values. It is called by one thread at a time. */
    Scenario scenario(Cell cell);

    /** The model that a cell fits, apart from any priors that depend on the dataset. */
    Model model(Cell cell);

    /** The true value of each reported quantity, by name. It is empty for real data. */
    Map<String, Double> truths(Cell cell);

    /** The shape of a cell's datasets. */
    default DataSize size(Cell cell) {
        return DataSize.of(scenario(cell));
    }

    /** Returns what makes a run's data. That is called later, on a worker thread, and is not timed. */
    Supplier<Replicate> data(PlannedRun run);

    /**
     * A dataset, and the model with the priors to use on it.
     *
     * @param personTruths the true values by parameter and then participant; none for real data
     */
    record Replicate(Dataset data, Model model, Map<String, double[]> personTruths) {}

    /** One model for every cell, without true values, on data that depend only on the replicate. */
    record Given(Scenario scenario, Model model, IntFunction<Dataset> byReplicate, DataSize size)
            implements ProblemSource {
        /** A source whose datasets have the scenario's size. */
        public Given(Scenario scenario, Model model, IntFunction<Dataset> byReplicate) {
            this(scenario, model, byReplicate, DataSize.of(scenario));
        }

        @Override
        public DataSize size(Cell cell) {
            return size;
        }

        @Override
        public Scenario scenario(Cell cell) {
            return scenario;
        }

        @Override
        public Model model(Cell cell) {
            return model;
        }

        @Override
        public Map<String, Double> truths(Cell cell) {
            return Map.of();
        }

        @Override
        public Supplier<Replicate> data(PlannedRun run) {
            return () -> new Replicate(byReplicate.apply(run.replicate()), model, Map.of());
        }
    }
}
