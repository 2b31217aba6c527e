package org.dsembench.samplers.gibbs.conditional;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Variable;

/**
 * A mean μ and timepoint deviates z that the model knows only as μ + τz. Moving μ by δ and each z by −δ/τ then changes
 * nothing but their priors, which give δ a normal distribution. It is the direction that their joint draw would add to
 * single ones, without that draw's dense matrix.
 */
public record TimeRidge(int parameter, int effect) {
    /** Formulas that agree at a random point to within this share are the same. */
    private static final double ROUNDING = 1e-9;

    /** Finds the ridges along the given parameters, whose priors must be normal or flat, and unbounded. */
    static List<TimeRidge> find(Model model, Dataset data, int[] parameters) {
        return IntStream.range(0, model.timeEffects().size())
                .filter(effect -> Centring.hasCommonScale(model.timeEffects().get(effect)))
                .boxed()
                .flatMap(effect -> Arrays.stream(parameters).mapToObj(parameter -> new TimeRidge(parameter, effect)))
                .filter(ridge -> model.startAndRestart(data).stream().allMatch(ridge::changesNothingIn))
                .toList();
    }

    /** The SD τ of the timepoint effect. */
    public double scale(Model model, double[] parameters) {
        return Centring.commonScale(model.timeEffects().get(effect), parameters);
    }

    /** Tries the move at a random point, with small positive values that any formula accepts. */
    private boolean changesNothingIn(Model model) {
        UniformRandomProvider random = new SplitMix64(1L);
        Point point = Point.filled(model, 1, 1, 0);
        double[][] covariates = new double[model.covariates().size()][1];
        Stream.of(
                        new double[][] {point.parameters()},
                        point.deviates(Level.PERSON),
                        point.deviates(Level.TIME),
                        covariates)
                .flatMap(Stream::of)
                .forEach(values -> Arrays.setAll(values, k -> random.nextDouble(0.1, 0.3)));
        Evaluator evaluator =
                new Evaluator(model, new Dataset(1, 1, new double[1][1], covariates, new BitSet()), point);
        List<Expression> formulas = Stream.concat(
                        withinLevel(model),
                        Stream.of(model.timeEffects().get(effect).scale()))
                .toList();
        Supplier<double[]> values = () -> {
            Evaluator here = evaluator.remembering();
            return formulas.stream()
                    .mapToDouble(formula -> here.value(formula, 0, 0))
                    .toArray();
        };
        double[] before = values.get();
        double move = random.nextDouble(0.1, 0.3);
        point.parameters()[parameter] += move * scale(model, point.parameters());
        point.deviates(Level.TIME)[effect][0] -= move;
        double[] after = values.get();
        return IntStream.range(0, before.length)
                .allMatch(k -> Math.abs(after[k] - before[k]) <= ROUNDING * Math.abs(before[k]));
    }

    /** The formulas of the within-level model. An opening may use μ alone, for the timepoints before the start. */
    private static Stream<Expression> withinLevel(Model model) {
        Stream<Expression> equationFormulas = model.variables().stream()
                .flatMap(
                        variable -> IntStream.rangeClosed(0, model.maximumLag()).mapToObj(variable::at))
                .flatMap(equation -> Stream.concat(
                        Stream.of(equation.intercept(), equation.sd()),
                        equation.terms().stream().map(Equation.Term::coefficient)));
        return Stream.of(
                        equationFormulas,
                        model.variables().stream().map(Variable::between),
                        model.correlations().stream().map(Correlation::value))
                .flatMap(part -> part);
    }
}
