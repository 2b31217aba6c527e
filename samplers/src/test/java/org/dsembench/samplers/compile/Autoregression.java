package org.dsembench.samplers.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Variable;
import org.dsembench.samplers.statespace.RandomDsem;

/** A latent autoregression with two indicators and complete data, whose filter reaches its steady state. */
public final class Autoregression {
    private Autoregression() {}

    /** The mean, the first coefficient and the log SD of the errors vary between participants. */
    public static RandomDsem of(int lags, int participants, int occasions) {
        double infinity = Double.POSITIVE_INFINITY;
        List<Parameter> parameters = new ArrayList<>();
        List<Effect> effects = new ArrayList<>();
        for (String name : List.of("nu", "phi", "log_sigma")) {
            effects.add(new Effect(
                    name,
                    new Expression.ParameterValue(parameters.size()),
                    new Expression.ParameterValue(parameters.size() + 1)));
            parameters.add(new Parameter(name, new Prior.Normal(0, 1, -infinity, infinity)));
            parameters.add(new Parameter("tau_" + name, new Prior.Normal(0, 0.5, 0, infinity)));
        }
        parameters.add(new Parameter("lambda", new Prior.Normal(1, 1, 0, infinity)));
        IntFunction<Expression> effect = index -> new Expression.EffectValue(Level.PERSON, index);
        Expression zero = Expression.of(0);
        Expression one = Expression.of(1);
        List<Equation.Term> terms = IntStream.rangeClosed(1, lags)
                .mapToObj(lag -> new Equation.Term(
                        0, lag, effect.apply(1).apply(Expression.Transform.TANH).over(Expression.of(lag * lag))))
                .toList();
        List<Variable> variables = new ArrayList<>();
        variables.add(
                new Variable("eta", false, zero, new Equation(zero, terms, one), new Equation(zero, List.of(), one)));
        for (Expression loading : List.of(one, new Expression.ParameterValue(6))) {
            Equation equation = new Equation(
                    zero,
                    List.of(new Equation.Term(0, 0, loading)),
                    effect.apply(2).apply(Expression.Transform.EXP));
            variables.add(new Variable("y" + variables.size(), true, effect.apply(0), equation, null));
        }
        List<Quantity> reported = IntStream.range(0, parameters.size())
                .mapToObj(k -> new Quantity(parameters.get(k).name(), new Expression.ParameterValue(k)))
                .toList();
        Model model = new Model(parameters, effects, List.of(), List.of(), variables, List.of(), reported);
        Random random = new Random(lags);
        Point point = Point.filled(model, participants, occasions, 0.3);
        Arrays.stream(point.deviates(Level.PERSON)).forEach(z -> Arrays.setAll(z, i -> random.nextDouble(-1, 1)));
        double[] common = random.doubles((long) participants * occasions, -2, 2).toArray();
        double[][] responses = new double[2][common.length];
        Arrays.stream(responses).forEach(y -> Arrays.setAll(y, cell -> common[cell] + random.nextGaussian()));
        return new RandomDsem(
                model, new Dataset(participants, occasions, responses, new double[0][], new BitSet()), point);
    }
}
