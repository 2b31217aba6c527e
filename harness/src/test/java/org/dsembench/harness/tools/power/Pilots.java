package org.dsembench.harness.tools.power;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.dataset.DataReader;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.model.descriptor.Descriptors;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.report.page.MadeUpRuns;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Estimate;
import org.dsembench.samplers.model.Dataset;

/** Fits whose estimates are given, so that a test needs no sampling. */
final class Pilots {
    private Pilots() {}

    /** The design that a fit of a file would store in the folder, as it is read back. */
    static FitDesign design(Scenario scenario, Path file, Path folder) {
        Mapping mapping = Mapping.of("test", scenario.experiment().data(), Map.of());
        LabelledData input = DataReader.read(mapping.read(file), mapping.forModelOf(scenario), scenario.model());
        FitDesign.of(scenario.model(), input).write(folder);
        return FitDesign.read(folder).orElseThrow();
    }

    static PowerDescriptor.Written study(Scenario fitted, Map<String, Double> estimates, FitDesign design) {
        Cell cell = MadeUpRuns.cell("test", fitted.condition(), "gibbs", 1, 1, 1);
        List<Estimate> all = fitted.model().reported().stream()
                .map(quantity -> MadeUpRuns.estimate(
                        quantity.name(),
                        Double.NaN,
                        Objects.requireNonNull(estimates.get(quantity.name()), quantity.name()),
                        0.1,
                        500))
                .toList();
        return PowerDescriptor.from(
                new PilotFit(
                        Path.of("fit"),
                        MadeUpRuns.plan("Test", fitted.experiment().source(), false, List.of(cell)),
                        fitted,
                        MadeUpRuns.ok(cell.run(1), 500, 1, 1, 1, all),
                        design,
                        List.of()),
                List.of(),
                "study.yaml");
    }

    /** A dataset of the descriptor's first condition. */
    static Dataset simulate(String descriptor, long seed) {
        return Generator.simulate(Descriptors.scenario(descriptor), RandomSource.XO_RO_SHI_RO_128_PP.create(seed));
    }
}
