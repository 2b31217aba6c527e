package org.dsembench.harness.study.run;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.model.generate.Simulated;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Definitions;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.Seeds;
import org.dsembench.harness.study.store.Study;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;

/** A study's datasets: simulated, or read from the files that it lists, by the descriptors that are frozen in it. */
final class PlannedProblems implements ProblemSource {
    private final Study study;
    private final Map<String, Experiment> experiments = new HashMap<>();
    private final Map<String, Map<Condition, Scenario>> scenarios = new HashMap<>();

    PlannedProblems(Study study) {
        this.study = study;
    }

    @Override
    public Scenario scenario(Cell cell) {
        Experiment experiment =
                experiments.computeIfAbsent(cell.experiment(), name -> Definitions.experiment(study.plan(cell)));
        return scenarios
                .computeIfAbsent(cell.experiment(), name -> new HashMap<>())
                .computeIfAbsent(cell.condition(), experiment::scenario);
    }

    @Override
    public Model model(Cell cell) {
        return scenario(cell).model();
    }

    @Override
    public Map<String, Double> truths(Cell cell) {
        return scenario(cell).truths();
    }

    @Override
    public Supplier<Replicate> data(PlannedRun run) {
        Cell cell = run.cell();
        Scenario scenario = scenario(cell);
        Scenario generating = scenario.generating();
        Plan plan = study.plan(cell);
        if (!plan.files().isEmpty()) {
            return () -> replicate(
                    scenario, DataFolder.dataset(scenario, plan.files().get(run.replicate() - 1)), Map.of());
        }
        return () -> {
            Simulated made = Generator.simulateWithDeviations(
                    generating, Seeds.data(plan.seed(), cell.experiment(), cell.condition(), run.replicate()));
            Map<String, double[]> personTruths = PersonRecoveries.values(generating.model(), made.data(), made.truth());
            personTruths.keySet().removeAll(scenario.changedMeanings());
            return replicate(scenario, scenario.select(generating.model(), made.data()), personTruths);
        };
    }

    private static Replicate replicate(Scenario scenario, Dataset data, Map<String, double[]> personTruths) {
        return new Replicate(data, scenario.modelOn(data), personTruths);
    }
}
