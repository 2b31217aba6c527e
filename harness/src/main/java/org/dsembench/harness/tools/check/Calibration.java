package org.dsembench.harness.tools.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.model.generate.Simulated;
import org.dsembench.harness.study.Seeds;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Priors;

/**
 * Simulation-based calibration (Talts et al. 2018; Modrák et al. 2023). When parameters come from the priors and data
 * from the parameters, the rank of any function of them among exact posterior draws is uniform.
 */
final class Calibration {
    /** The number of posterior draws among which a true value is ranked. */
    static final int DRAWS = 31;

    private static final int ATTEMPTS = 100;
    private static final int PRIOR_DRAWS = 2000;

    private final Scenario scenario;
    private final Model model;
    private final long seed;

    Calibration(Scenario scenario, long seed) {
        this.scenario = scenario;
        this.model = CheckPriors.centred(scenario);
        this.seed = seed;
    }

    CheckStore.Part part() {
        return new CheckStore.Part(
                "calibration", model, replicate -> simulate(replicate).data());
    }

    /** The true value's rank in each run, for each quantity that all runs have. */
    Map<String, int[]> ranks(List<CheckStore.Run> runs) {
        ToDoubleFunction<IntToDoubleFunction> distance = distance();
        Map<String, List<Integer>> ranks = new LinkedHashMap<>();
        for (CheckStore.Run run : runs) {
            Simulated simulated = simulate(run.record().key().replicate());
            double[] truths = reported(simulated.truth().parameters());
            double[][] draws = model.reported().stream()
                    .map(quantity -> Objects.requireNonNull(run.draws().get(quantity.name()))[0])
                    .toArray(double[][]::new);
            for (int q = 0; q < truths.length; q++) {
                add(ranks, model.reported().get(q).name(), truths[q], Arrays.stream(draws[q]));
            }
            add(
                    ranks,
                    Check.DISTANCE,
                    distance.applyAsDouble(q -> truths[q]),
                    IntStream.range(0, DRAWS).mapToDouble(draw -> distance.applyAsDouble(q -> draws[q][draw])));
            double[][] likelihoods = run.draws().get(Check.LOG_LIKELIHOOD);
            if (likelihoods != null) {
                add(
                        ranks,
                        Check.LOG_LIKELIHOOD,
                        CheckStore.logLikelihood(model, simulated.data(), simulated.truth()),
                        Arrays.stream(likelihoods[0]));
            }
        }
        Map<String, int[]> complete = new LinkedHashMap<>();
        ranks.forEach((name, values) ->
                complete.put(name, values.stream().mapToInt(Integer::intValue).toArray()));
        complete.values().removeIf(values -> values.length < runs.size());
        return complete;
    }

    private static void add(Map<String, List<Integer>> ranks, String name, double truth, DoubleStream draws) {
        ranks.computeIfAbsent(name, absent -> new ArrayList<>())
                .add((int) draws.filter(draw -> draw < truth).count());
    }

    /** The squared distance from the priors' means, in their SDs. Single ranks hardly notice a prior that is too wide. */
    private ToDoubleFunction<IntToDoubleFunction> distance() {
        UniformRandomProvider random = random(0);
        List<double[]> draws = Stream.generate(() -> reported(Priors.draw(model, random)))
                .limit(PRIOR_DRAWS)
                .toList();
        double[] means = new double[model.reported().size()];
        double[] variances = new double[means.length];
        for (int q = 0; q < means.length; q++) {
            int quantity = q;
            double[] values = draws.stream().mapToDouble(draw -> draw[quantity]).toArray();
            means[q] = StatUtils.mean(values);
            variances[q] = StatUtils.variance(values);
        }
        return value -> IntStream.range(0, means.length)
                .mapToDouble(q -> Math.pow(value.applyAsDouble(q) - means[q], 2) / variances[q])
                .sum();
    }

    /**
     * Draws parameters from the priors and data from the parameters. It draws again if the data explode or the model
     * is undefined there, which changes no posterior.
     */
    private Simulated simulate(int replicate) {
        UniformRandomProvider random = random(replicate);
        for (int attempt = 1; ; attempt++) {
            try {
                return Generator.simulateAt(scenario, Priors.draw(model, random), random);
            } catch (InputException e) {
                if (attempt == ATTEMPTS) {
                    throw e;
                }
            }
        }
    }

    private UniformRandomProvider random(int replicate) {
        return Seeds.data(seed, scenario.experiment().name() + "-calibration", scenario.condition(), replicate);
    }

    private double[] reported(double[] parameters) {
        return model.reported().stream()
                .mapToDouble(quantity ->
                        quantity.value().evaluate(leaf -> parameters[((Expression.ParameterValue) leaf).index()]))
                .toArray();
    }
}
