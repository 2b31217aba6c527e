package org.dsembench.harness.study.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.dsembench.harness.study.PersonRecovery;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.draws.DrawEvaluator;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/** The participants' own parameters in a simulation: their true values, and how near a run comes to them. */
final class PersonRecoveries {
    /** The number of draws, over all chains, that a study's run keeps with each person's effects. */
    static final int POINTS = 200;

    /** With fewer draws, a 95% interval would need to reach beyond the smallest and the largest. */
    private static final int MIN_POINTS = 39;

    private PersonRecoveries() {}

    /** The person-level effects at one point, by parameter and then participant. */
    static Map<String, double[]> values(Model model, Dataset data, Point point) {
        Evaluator evaluator = new Evaluator(model, data, point);
        Map<String, double[]> values = new LinkedHashMap<>();
        for (Effect effect : model.personEffects()) {
            Expression effectValue = new Expression.EffectValue(Level.PERSON, values.size());
            values.put(
                    effect.name(),
                    IntStream.range(0, data.participants())
                            .mapToDouble(person -> evaluator.value(effectValue, person, 0))
                            .toArray());
        }
        return values;
    }

    /** Measures the recovery of each of the fitted model's person-level parameters that the generating model has too. */
    static List<PersonRecovery> recovery(Problem problem, List<Chain> chains, Map<String, double[]> truths) {
        List<Point> points =
                chains.stream().flatMap(chain -> chain.points().stream()).toList();
        if (truths.isEmpty() || points.size() < MIN_POINTS) {
            return List.of();
        }
        DrawEvaluator draws = new DrawEvaluator(problem.model(), problem.data(), points);
        List<Effect> effects = problem.model().personEffects();
        List<PersonRecovery> all = new ArrayList<>();
        for (int e = 0; e < effects.size(); e++) {
            double[] truth = truths.get(effects.get(e).name());
            if (truth != null) {
                Expression effect = new Expression.EffectValue(Level.PERSON, e);
                all.add(recovery(
                        effects.get(e).name(),
                        person -> draws.value(effect, person, 0).toArray(points.size()),
                        truth));
            }
        }
        return all;
    }

    private static PersonRecovery recovery(String name, IntFunction<double[]> drawsOfPerson, double[] truth) {
        // Type 6 quantiles cover at their nominal rate however few the draws are. R's default would fall short.
        Percentile quantiles = new Percentile().withEstimationType(Percentile.EstimationType.R_6);
        SimpleRegression line = new SimpleRegression();
        double errors = 0;
        double squares = 0;
        int covered = 0;
        for (int person = 0; person < truth.length; person++) {
            double[] values = drawsOfPerson.apply(person);
            double mean = StatUtils.mean(values);
            line.addData(truth[person], mean);
            errors += mean - truth[person];
            squares += Math.pow(mean - truth[person], 2);
            quantiles.setData(values);
            covered += quantiles.evaluate(2.5) <= truth[person] && truth[person] <= quantiles.evaluate(97.5) ? 1 : 0;
        }
        return new PersonRecovery(
                name,
                line.getR(),
                errors / truth.length,
                Math.sqrt(squares / truth.length),
                covered / (double) truth.length);
    }
}
