package org.dsembench.harness.study.run;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;

/** Not a sampler of any posterior: uniform noise around the first response, for tests of the harness. */
public final class NoiseSampler implements Sampler {
    public static final String NAME = "test-noise";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String description() {
        return "Noise, for tests";
    }

    @Override
    public List<Setting> settings() {
        return List.of(
                Setting.warmup(0),
                Setting.draws(40),
                new Setting("pause_ms", 0, 0, 1e6, true),
                new Setting("crash", 0, 0, 1, true));
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        return chain -> {
            long end = System.nanoTime() + (long) (1e6 * settings.get("pause_ms"));
            while (System.nanoTime() < end) {
                chain.checkDeadline();
                LockSupport.parkNanos(2_000_000);
            }
            if (settings.get("crash") == 1) {
                throw new IllegalStateException("planted crash");
            }
            double centre = problem.data().response(0, 0, 0);
            for (int draw = 0; draw < settings.draws(); draw++) {
                chain.addReported(chain.random()
                        .doubles(problem.model().reported().size(), centre, centre + 1)
                        .toArray());
                chain.statistic("diverging", draw % 10 == 0 ? 1 : 0);
                chain.statistic("reached_max_treedepth", draw % 20 == 0 ? 1 : 0);
            }
            chain.addEvaluations(settings.warmup() + settings.draws());
        };
    }
}
