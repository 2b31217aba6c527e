package org.dsembench.harness.catalog.program.bridge;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.adaptive.LearntPosterior;
import org.dsembench.samplers.density.Likelihood;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.PositionMap;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/** A compiled posterior in one {@link DensityForm}, which clients share. */
public sealed interface ServedPosterior {
    /** Waits until the generated code runs at full speed, and says whether any of it was new. */
    boolean warm();

    /** A density for one client. Any work that it needs is charged to the chain. */
    ModelDensity density(Chain chain);

    /** The indices in a position of each named part. */
    Map<String, List<Integer>> coordinates(Model model, int dimension);

    /** Throws an {@link IllegalStateException} unless this form has a likelihood for each participant. */
    Likelihood likelihood();

    /** A posterior in Stan's coordinates. */
    record NonCentred(Posterior posterior) implements ServedPosterior {
        @Override
        public boolean warm() {
            return posterior.warm();
        }

        @Override
        public ModelDensity density(Chain chain) {
            return posterior.density();
        }

        @Override
        public Map<String, List<Integer>> coordinates(Model model, int dimension) {
            PositionMap map = posterior.map();
            Map<String, List<Integer>> coordinates = new LinkedHashMap<>();
            for (int k = 0; k < model.parameters().size(); k++) {
                coordinates.put(
                        model.parameters().get(k).name(),
                        List.of(map.parameters().get(k)));
            }
            map.effects()
                    .forEach(effect -> coordinates.put(
                            (effect.level() == Level.TIME ? "z_time_" : "z_") + effect.name(), effect.deviates()));
            return coordinates;
        }

        @Override
        public Likelihood likelihood() {
            return posterior.likelihood();
        }
    }

    /** The marginal posterior, in coordinates that each client's chain learns first. They mix the parameters. */
    record Learnt(LearntPosterior posterior) implements ServedPosterior {
        private static final int ITERATIONS = 300;

        @Override
        public boolean warm() {
            return posterior.warm();
        }

        @Override
        public ModelDensity density(Chain chain) {
            return posterior.learn(ITERATIONS, chain).density();
        }

        @Override
        public Map<String, List<Integer>> coordinates(Model model, int dimension) {
            return Map.of("learnt", IntStream.range(0, dimension).boxed().toList());
        }

        @Override
        public Likelihood likelihood() {
            throw new IllegalStateException("only the marginal density has a likelihood for each participant");
        }
    }
}
