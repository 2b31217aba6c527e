package org.dsembench.samplers.compile.layout;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.adaptive.AdaptiveNuts;
import org.dsembench.samplers.gibbs.Gibbs;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Variable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LaneAssignmentTest {
    /** Person p has the mean p and, the further down the file, the longer series, so that the lanes have them in reverse. */
    @ParameterizedTest
    @ValueSource(strings = {"gibbs", "nuts-adaptive"})
    void eachPersonGetsTheirOwnEffectInWhicheverLane(String name) {
        int people = 11;
        Expression one = Expression.of(1);
        Model model = new Model(
                List.of(new Parameter(
                        "mean", new Prior.Normal(0, 10, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY))),
                List.of(new Effect("nu", new Expression.ParameterValue(0), Expression.of(4))),
                List.of(),
                List.of(),
                List.of(new Variable(
                        "y",
                        true,
                        new Expression.EffectValue(Level.PERSON, 0),
                        new Equation(Expression.of(0), List.of(), one),
                        null)),
                List.of(),
                List.of(new Quantity("mean", new Expression.ParameterValue(0))));
        double[][][] responses = new double[1][people][];
        Arrays.setAll(
                responses[0],
                person -> DoubleStream.generate(() -> person)
                        .limit(30 + 10L * person)
                        .toArray());
        Dataset data = Dataset.byPerson(130, responses, new double[0][][], new BitSet());
        Sampler sampler = name.equals("gibbs") ? new Gibbs() : new AdaptiveNuts();
        Chain chain = new Chain(model, 0, 1, 100, 100, () -> false);
        sampler.prepare(Problem.of(model, data), Settings.of(sampler, Map.of("warmup", 100, "draws", 100)))
                .run(chain);
        for (int person = 0; person < people; person++) {
            int own = person;
            double mean = chain.points().stream()
                    .mapToDouble(point -> new Evaluator(model, data, point)
                            .value(new Expression.EffectValue(Level.PERSON, 0), own, 0))
                    .average()
                    .orElseThrow();
            // The posterior SD is at most 0.19, and neighbours differ by one.
            assertEquals(person, mean, 0.15);
        }
    }
}
