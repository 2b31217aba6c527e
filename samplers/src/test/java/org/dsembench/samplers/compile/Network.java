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
import org.dsembench.samplers.model.Lkj;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Variable;
import org.dsembench.samplers.statespace.RandomDsem;

/** A vector autoregression of observed variables with missed occasions, whose effects are all correlated. */
public final class Network {
    private Network() {}

    /** Each variable has a mean and a coefficient on every lagged variable, which vary between participants. */
    public static RandomDsem of(int variables, int participants, int occasions) {
        int size = variables * (variables + 1);
        Lkj matrix = new Lkj(size, 2 * size);
        List<Parameter> parameters = new ArrayList<>();
        List<Effect> effects = new ArrayList<>();
        List<Expression> deviates = new ArrayList<>();
        for (int k = 0; k < size; k++) {
            parameters.add(
                    new Parameter("b" + k, new Prior.Normal(0, 1, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)));
            parameters.add(new Parameter("tau" + k, new Prior.Gamma(2, 10)));
            effects.add(matrix.correlate(
                    new Effect("b" + k, new Expression.ParameterValue(2 * k), new Expression.ParameterValue(2 * k + 1)),
                    deviates));
            deviates.add(new Expression.Deviate(Level.PERSON, k));
        }
        matrix.pairs().forEach(pair -> parameters.add(new Parameter(pair.toString(), matrix.prior(pair, 1))));
        Expression zero = Expression.of(0);
        IntFunction<Expression> effect = k -> new Expression.EffectValue(Level.PERSON, k);
        List<Variable> equations = IntStream.range(0, variables)
                .mapToObj(row -> new Variable(
                        "y" + row,
                        true,
                        effect.apply(row),
                        new Equation(
                                zero,
                                IntStream.range(0, variables)
                                        .mapToObj(column -> new Equation.Term(
                                                column, 1, effect.apply((row + 1) * variables + column)))
                                        .toList(),
                                Expression.of(1)),
                        new Equation(zero, List.of(), Expression.of(2))))
                .toList();
        Model model = new Model(parameters, effects, List.of(), List.of(), equations, List.of(), List.of());
        Random random = new Random(variables);
        Point point = Point.filled(model, participants, occasions, 0.08);
        Arrays.stream(point.deviates(Level.PERSON)).forEach(z -> Arrays.setAll(z, person -> random.nextDouble(-1, 1)));
        double[][] responses = new double[variables][participants * occasions];
        for (int cell = 0; cell < participants * occasions; cell++) {
            boolean missed = random.nextDouble() < 0.35;
            for (double[] column : responses) {
                column[cell] = missed ? Double.NaN : random.nextGaussian();
            }
        }
        return new RandomDsem(
                model, new Dataset(participants, occasions, responses, new double[0][], new BitSet()), point);
    }
}
