package org.dsembench.samplers.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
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
 * log_psi, and then any SDs of the last two between people. The people's means and phi have standard normal priors.
 */
public final class NoisyAutoregression {
    /** The prior SD of both log SDs, which is wide enough for a plateau. */
    static final double WIDE_SD = 10;

    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final List<Parameter> parameters = new ArrayList<>();
    private final List<Effect> effects = new ArrayList<>();
    private final List<Variable> variables = new ArrayList<>();

    private NoisyAutoregression() {}

    /**
     * Simulates data for the model.
     *
     * @param varyingSds whether the model gives each person SDs of their own
     * @param copies how many independent copies of the model and of its data there are
     */
    public static Problem of(int participants, int occasions, boolean varyingSds, int copies) {
        NoisyAutoregression parts = new NoisyAutoregression();
        IntStream.rangeClosed(1, copies).forEach(copy -> parts.addSeries(copy, varyingSds));
        List<Quantity> reported = IntStream.range(0, parts.parameters.size())
                .mapToObj(k -> new Quantity(parts.parameters.get(k).name(), new Expression.ParameterValue(k)))
                .toList();
        double[][] responses = new double[copies][];
        Arrays.setAll(responses, copy -> simulate(participants, occasions));
        return Problem.of(
                new Model(parts.parameters, parts.effects, List.of(), List.of(), parts.variables, List.of(), reported),
                new Dataset(participants, occasions, responses, new double[0][], new BitSet()));
    }

    private void addSeries(int copy, boolean varyingSds) {
        Expression zero = Expression.of(0);
        Expression mean = effect("mu" + copy, zero, Expression.of(1));
        Expression slope = parameter("phi" + copy, 1, -INFINITY).apply(Expression.Transform.TANH);
        Expression logSigma = parameter("log_sigma" + copy, WIDE_SD, -INFINITY);
        Expression logPsi = parameter("log_psi" + copy, WIDE_SD, -INFINITY);
        if (varyingSds) {
            logSigma = effect("log_sigma" + copy, logSigma, parameter("tau_log_sigma" + copy, 0.5, 0));
            logPsi = effect("log_psi" + copy, logPsi, parameter("tau_log_psi" + copy, 0.5, 0));
        }
        int state = variables.size();
        Equation dynamics =
                new Equation(zero, List.of(new Equation.Term(state, 1, slope)), logPsi.apply(Expression.Transform.EXP));
        Equation measurement = new Equation(
                zero, List.of(new Equation.Term(state, 0, Expression.of(1))), logSigma.apply(Expression.Transform.EXP));
        variables.add(new Variable("eta" + copy, false, zero, dynamics, null));
        variables.add(new Variable("y" + copy, true, mean, measurement, null));
    }

    private Expression parameter(String name, double priorSd, double lower) {
        parameters.add(new Parameter(name, new Prior.Normal(0, priorSd, lower, INFINITY)));
        return new Expression.ParameterValue(parameters.size() - 1);
    }

    private Expression effect(String name, Expression location, Expression scale) {
        effects.add(new Effect(name, location, scale));
        return new Expression.EffectValue(Level.PERSON, effects.size() - 1);
    }

    private static double[] simulate(int participants, int occasions) {
        Random random = new Random(3);
        double[] y = new double[participants * occasions];
        for (int person = 0; person < participants; person++) {
            double mean = random.nextGaussian();
            double state = 0;
            for (int t = 0; t < occasions; t++) {
                state = 0.7 * state + random.nextGaussian();
                y[person * occasions + t] = mean + state + 0.7 * random.nextGaussian();
            }
        }
        return y;
    }
}
