package org.dsembench.harness.report.study;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.GaussianStudy;
import org.dsembench.harness.analysis.ReportSettings;
import org.dsembench.harness.analysis.verdict.Verdict;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.report.page.Verdicts;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.harness.study.store.Study;
import org.dsembench.harness.tools.check.Check;
import org.dsembench.harness.tools.check.CheckRequest;
import org.dsembench.harness.tools.check.CheckResult;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Wrong samplers with the right means and SDs, through the runner, the store, the verdict and the check. */
@Tag("slow")
class DistortedDrawsTest {
    private static final Experiment RIDGE = Experiment.parse("ridge", "ridge.yaml", DistortedDraws.MODEL);

    @TempDir
    Path folder;

    private final List<DistortedDraws> planted = DistortedDraws.all();

    @Test
    void eachFaultIsNamedAndNoneAgreesWithOrWithoutReferences() {
        for (boolean reference : List.of(false, true)) {
            PlantedSampler.study(folder, RIDGE, Map.of(), List.of("nuts-adaptive"), planted, 3, reference);
            ExperimentRuns study = ExperimentRuns.read(Study.open(folder), ReportSettings.DEFAULT)
                    .get(0);
            assertEquals(reference, study.isScored());
            assertAll(planted.stream().map(sampler -> () -> {
                CellRuns cell = GaussianStudy.cell(study, sampler.name());
                String worst = cell.verdicts().worst().orElseThrow().describe();
                String message = sampler.name() + ", reference " + reference + ": " + worst;
                if (sampler.distortion() == DistortedDraws.Distortion.HIDDEN_AUTOCORRELATION) {
                    // R-hat sees the chains' different means too, and a run that it rejects is not judged.
                    assertEquals(0, cell.count(Verdict.AGREES), message);
                    assertEquals(
                            3, cell.count(Verdict.DISAGREES) + cell.counts().unconverged(), message);
                } else {
                    assertEquals(
                            sampler.distortion().isHarmless() ? Verdict.AGREES : Verdict.DISAGREES,
                            cell.verdict(),
                            message);
                    assertTrue(worst.contains(sampler.distortion().symptom()), message);
                }
            }));
            assertEquals("", Verdicts.notCompared(List.of(GaussianStudy.cell(study, "none"))));
            assertTrue(Verdicts.ofLeader(List.of(GaussianStudy.cell(study, "population-only")))
                    .endsWith("Its participants' values and timepoints' values could not be compared."));
        }
    }

    @Test
    void eachFaultFailsTheCheck() {
        Samplers samplers = Samplers.installed().with(planted);
        assertAll(planted.stream().map(sampler -> () -> {
            CheckResult result = new Check(
                            new CheckRequest(RIDGE, Map.of(), sampler.name(), Overrides.NONE, 20, 1, "check"), samplers)
                    .run(folder, new Scheduler(1, 300), total -> run -> {});
            String message = sampler.name() + ": " + result.failures();
            assertEquals(sampler.distortion().isHarmless(), result.passed(), message);
            assertTrue(message.contains(sampler.distortion().symptom()), message);
        }));
    }
}
