package org.dsembench.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.stream.IntStream;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.adaptive.AdaptiveNuts;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Model;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** In this dataset of {@code arp}, 2% of the posterior lies in a thin curved tail that holds half the variance of phi[1]. */
class ThinTailTest {
    @Tag("slow")
    @Test
    void aShortRunHasTheMeansAndSdsOfALongOneAndAsksForALargerEss() {
        ReferenceCase reference = ReferenceCase.ofBundledModel("thin-tail");
        Model model = reference.model();
        Sampler sampler = new AdaptiveNuts();
        Sampler.Shared shared =
                (Sampler.Shared) sampler.prepare(Problem.of(model, reference.data()), Settings.of(sampler, Map.of()));
        Chain work = new Chain(model, -1, 1, 0, 0, () -> false);
        shared.setUp(work);
        assertTrue(work.essFactor() > 2, "factor " + work.essFactor());
        Chain chain = new Chain(model, 0, 2, 6000, 0, () -> false);
        shared.run(chain);
        IntStream.range(0, model.reported().size()).forEach(k -> {
            String name = model.reported().get(k).name();
            ReferenceCase.Posterior expected = reference.posterior().get(name);
            Summary summary = Summary.of(new double[][] {chain.draws(k)});
            assertEquals(
                    expected.mean(), summary.mean(), 4 * Math.hypot(expected.mcseMean(), summary.mcseMean()), name);
            assertEquals(expected.sd(), summary.sd(), 0.15 * expected.sd(), name);
        });
    }
}
