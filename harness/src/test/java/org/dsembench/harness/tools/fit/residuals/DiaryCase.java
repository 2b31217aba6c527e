package org.dsembench.harness.tools.fit.residuals;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.dsembench.harness.audit.Diary;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.tools.fit.Fit;
import org.dsembench.harness.tools.fit.FitRequest;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.adaptive.AdaptiveNuts;
import org.jspecify.annotations.Nullable;

/**
 * Independently simulated diaries, and a descriptor that is right for them or has one fault.
 *
 * @param fault what is wrong with the descriptor, or null if nothing is
 */
record DiaryCase(
        String name,
        Diary diary,
        String descriptor,
        @Nullable Fault fault) {
    private static final int DRAWS = 96;
    private static final Sampler SAMPLER = new AdaptiveNuts();

    /**
     * @param aspects the checks of which one should give the warning
     * @param parameters those that the fault may bias and that keep their meaning under the remedy
     * @param advice words that the warning must contain
     * @param remedy makes the change to the descriptor that those words ask for
     */
    record Fault(List<Aspect> aspects, List<String> parameters, String advice, UnaryOperator<String> remedy) {}

    /** A descriptor's short fit, with one chain and no files. */
    record Fitted(Fit fit, Chain chain) {
        ResidualChecks checks() {
            return new ResidualChecks(fit.scenario(), fit.input(), chain.points());
        }
    }

    /** The same diaries, with the descriptor changed as the warning advises. */
    DiaryCase remedied() {
        return fault == null ? this : new DiaryCase(name, diary, fault.remedy().apply(descriptor), null);
    }

    Fit read(Path scratch, long seed) {
        Experiment experiment = Experiment.parse("diary", "diary.yaml", descriptor);
        Path file = diary.write(scratch.resolve("diary.csv"), seed);
        Mapping mapping = Mapping.of(experiment.file(), experiment.data(), Map.of());
        return new Fit(new FitRequest(experiment, Map.of(), file, mapping, List.of(), Overrides.NONE, 0, false, 0, ""));
    }

    Fitted fit(Path scratch, long seed) {
        Fit fit = read(scratch, seed);
        Sampler.Prepared prepared = SAMPLER.prepare(
                Problem.of(fit.model(), fit.input().data()),
                Settings.of(SAMPLER, Map.of("warmup", 150, "draws", DRAWS)));
        if (prepared instanceof Sampler.Shared shared) {
            shared.setUp(new Chain(fit.model(), -1, ~seed, 0, 0, () -> false));
        }
        Chain chain = new Chain(fit.model(), 0, seed, DRAWS, DRAWS, () -> false);
        prepared.run(chain);
        return new Fitted(fit, chain);
    }
}
