package org.dsembench.harness.tools.fit;

import java.util.List;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.model.Point;

/** Records draws that a test dictates, so that everything derived from them has a known value. */
record ScriptedSampler(String name, Script script) implements Sampler {
    @FunctionalInterface
    interface Script {
        /** Fills in a point that is all zeros. */
        void fill(Point point, Chain chain, Problem problem);
    }

    @Override
    public String description() {
        return "scripted";
    }

    @Override
    public List<Setting> settings() {
        return List.of(Setting.warmup(0), Setting.draws(20));
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        return chain -> {
            for (int draw = 0; draw < settings.draws(); draw++) {
                Point point = Point.filled(
                        problem.model(),
                        problem.data().participants(),
                        problem.data().occasions(),
                        0);
                script.fill(point, chain, problem);
                chain.add(point.parameters(), () -> point);
            }
        };
    }
}
