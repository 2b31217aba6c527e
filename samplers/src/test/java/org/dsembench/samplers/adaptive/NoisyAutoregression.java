package org.dsembench.samplers.adaptive;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Variable;

/**
 * A latent AR(1) with one indicator, whose error and innovations form a ridge. The parameters are phi, log_sigma and
 * log_psi, and then any SDs of the last two between people. The people's means are standard normal.
 */
public final class NoisyAutoregression {
    /** The prior SD of log_sigma, which is wide enough for a plateau. The other two priors are standard normal. */
    static final double WIDE_SD = 10;

    private NoisyAutoregression() {}

    /** Simulates data for the model. With {@code varyingSds} the model gives each person SDs of their own. */
    public static Problem of(int participants, int occasions, boolean varyingSds, long seed) {
        double infinity = Double.POSITIVE_INFINITY;
        Expression zero = Expression.of(0);
        List<Parameter> parameters = new ArrayList<>(List.of(
                new Parameter("phi", new Prior.Normal(0, 1, -infinity, infinity)),
                new Parameter("log_sigma", new Prior.Normal(0, WIDE_SD, -infinity, infinity)),
                new Parameter("log_psi", new Prior.Normal(0, 1, -infinity, infinity))));
        List<Effect> effects = new ArrayList<>(List.of(new Effect("mu", zero, Expression.of(1))));
        List<Expression> sds = new ArrayList<>();
        for (int k = 1; k <= 2; k++) {
            Expression logSd = new Expression.ParameterValue(k);
            if (varyingSds) {
                String name = parameters.get(k).name();
                effects.add(new Effect(name, logSd, new Expression.ParameterValue(parameters.size())));
                parameters.add(new Parameter("tau_" + name, new Prior.Normal(0, 0.5, 0, infinity)));
                logSd = new Expression.EffectValue(Level.PERSON, k);
            }
            sds.add(logSd.apply(Expression.Transform.EXP));
        }
        Expression slope = new Expression.ParameterValue(0).apply(Expression.Transform.TANH);
        List<Variable> variables = List.of(
                new Variable(
                        "eta",
                        false,
                        zero,
                        new Equation(zero, List.of(new Equation.Term(0, 1, slope)), sds.get(1)),
                        null),
                new Variable(
                        "y1",
                        true,
                        new Expression.EffectValue(Level.PERSON, 0),
                        new Equation(zero, List.of(new Equation.Term(0, 0, Expression.of(1))), sds.get(0)),
                        null));
        List<Quantity> reported = IntStream.range(0, parameters.size())
                .mapToObj(k -> new Quantity(parameters.get(k).name(), new Expression.ParameterValue(k)))
                .toList();
        return Problem.of(
                new Model(parameters, effects, List.of(), List.of(), variables, List.of(), reported),
                simulate(participants, occasions, new Random(seed)));
    }

    private static Dataset simulate(int participants, int occasions, Random random) {
        double[] y = new double[participants * occasions];
        for (int person = 0; person < participants; person++) {
            double mean = random.nextGaussian();
            double state = 0;
            for (int t = 0; t < occasions; t++) {
                state = 0.7 * state + random.nextGaussian();
                y[person * occasions + t] = mean + state + 0.7 * random.nextGaussian();
            }
        }
        return new Dataset(participants, occasions, new double[][] {y}, new double[0][], new BitSet());
    }
}
