package org.dsembench.harness.tools.fit.advice;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.samplers.diagnostics.Quantiles;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Priors;

/**
 * Warns when a response's mean or spread lies outside what the priors allow 99% of the time, as happens when a model
 * written for a scale of 0 to 10 meets sliders from 0 to 100.
 */
final class PriorScale {
    private static final String TOPIC = "scale";
    private static final int DRAWS = 2000;
    private static final double TAIL = 0.0025;

    /** A prior allows a value whose log density is at most this much below that of one of its draws. */
    private static final double ALLOWED_LOG_DENSITY_DROP = 2;

    /** Up to this shape, a gamma prior keeps an SD from zero no more than two observations would. */
    private static final double DIFFUSE_SHAPE = 3;

    /** Autocorrelation makes a series vary more than its one-step errors do; this allows for a coefficient of 0.87. */
    private static final double AUTOCORRELATION_FACTOR = 2;

    private final Model model;
    private final Dataset data;
    private final int[] indicators;
    /** The parameters that are drawn: all but the thresholds. */
    private final int[] drawn;

    private final double[][] means;
    private final double[][] spreads;

    private PriorScale(Model model, Dataset data) {
        this.model = model;
        this.data = data;
        indicators = model.indicators();
        Set<Integer> thresholds = Responses.thresholdParameters(model);
        drawn = IntStream.range(0, model.parameters().size())
                .filter(k -> !thresholds.contains(k))
                .toArray();
        means = new double[indicators.length][DRAWS];
        spreads = new double[indicators.length][DRAWS];
    }

    static List<Warning> warnings(Model model, Dataset data) {
        PriorScale scale = new PriorScale(model, data);
        if (!Arrays.stream(scale.drawn).allMatch(k -> scale.prior(k).isProper())) {
            return List.of();
        }
        try {
            scale.drawPriors();
        } catch (IllegalArgumentException cannotDraw) {
            return List.of(Warning.note(
                    TOPIC, "The data's scale was not compared with the priors: " + cannotDraw.getMessage() + "."));
        }
        List<String> conflicts = IntStream.range(0, data.indicators())
                .filter(indicator -> !Responses.areCategories(model, indicator))
                .boxed()
                .flatMap(scale::conflicts)
                .toList();
        return conflicts.isEmpty()
                ? List.of()
                : List.of(Warning.doubt(
                        TOPIC,
                        "The data are on a very different scale from the priors, which will pull the estimates"
                                + " and may slow the sampler: "
                                + String.join("; ", conflicts)
                                + ". Rescale the data with --subtract and --divide, or change the priors."));
    }

    private Prior prior(int parameter) {
        return model.parameters().get(parameter).prior();
    }

    /**
     * Draws from the priors the mean and the one-step SD of each response, for a typical person whose random effects
     * are at their means.
     */
    private void drawPriors() {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
        Point point = Point.filled(model, data.participants(), data.occasions(), 0);
        Evaluator values = new Evaluator(model, data, point);
        int[] order = model.orderAt(model.maximumLag());
        for (int draw = 0; draw < DRAWS; draw++) {
            for (int k : drawn) {
                point.parameters()[k] = Priors.draw(prior(k), random);
            }
            if (draw % 2 == 1) {
                shrink(point.parameters(), random);
            }
            int person = random.nextInt(data.participants());
            int occasion = random.nextInt(data.occasions());
            double[] mean = new double[order.length];
            double[] sd = new double[order.length];
            for (int v : order) {
                Equation equation = model.variables().get(v).equation();
                mean[v] = values.value(equation.intercept(), person, occasion);
                sd[v] = Math.abs(values.value(equation.sd(), person, occasion));
                for (Equation.Term term : equation.terms()) {
                    if (term.lag() == 0) {
                        double coefficient = values.value(term.coefficient(), person, occasion);
                        mean[v] += coefficient * mean[term.variable()];
                        sd[v] = Math.hypot(sd[v], coefficient * sd[term.variable()]);
                    }
                }
            }
            for (int u = 0; u < indicators.length; u++) {
                means[u][draw] = mean[indicators[u]]
                        + values.value(model.variables().get(indicators[u]).between(), person, occasion);
                spreads[u][draw] = sd[indicators[u]];
            }
        }
    }

    /**
     * Sets about half the parameters nearly to zero, where their priors allow that. A diffuse prior on an SD or a
     * loading seldom draws a small value, and yet does not pull the estimate away from one.
     */
    private void shrink(double[] parameters, UniformRandomProvider random) {
        for (int k : drawn) {
            Prior prior = prior(k);
            double small = 1e-9 * parameters[k];
            boolean allowed = prior instanceof Prior.Gamma
                    ? isDiffuseGamma(prior)
                    : small > prior.lower()
                            && small < prior.upper()
                            && prior.logDensity(small) > prior.logDensity(parameters[k]) - ALLOWED_LOG_DENSITY_DROP;
            if (random.nextBoolean() && allowed) {
                parameters[k] = small;
            }
        }
    }

    static boolean isDiffuseGamma(Prior prior) {
        return prior instanceof Prior.Gamma gamma && gamma.shape() <= DIFFUSE_SHAPE;
    }

    private Stream<String> conflicts(int indicator) {
        Responses responses = new Responses(data, indicator);
        SummaryStatistics all = new SummaryStatistics();
        responses.byPerson().flatMapToDouble(Arrays::stream).forEach(all::addValue);
        double spread = responses.typicalSd();
        String name = model.variables().get(indicators[indicator]).name();
        return Stream.concat(
                outside(name + " has a mean of ", all.getMean(), means[indicator], all.getStandardDeviation() / 2, 1)
                        .stream(),
                outside(
                        name + " has a typical SD within people of ",
                        spread,
                        spreads[indicator],
                        0,
                        AUTOCORRELATION_FACTOR)
                        .stream());
    }

    private static Optional<String> outside(
            String subject, double value, double[] prior, double margin, double factor) {
        double[] sorted = Arrays.stream(prior).filter(Double::isFinite).sorted().toArray();
        double low = Quantiles.ofSorted(sorted, TAIL);
        double high = Quantiles.ofSorted(sorted, 1 - TAIL);
        return value < low / factor - margin || value > high * factor + margin
                ? Optional.of(subject + Numbers.rounded(value) + " where the priors expect " + Numbers.rounded(low)
                        + " to " + Numbers.rounded(high))
                : Optional.empty();
    }
}
