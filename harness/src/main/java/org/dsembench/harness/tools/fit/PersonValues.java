package org.dsembench.harness.tools.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.PersonDraws;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.compile.draws.DrawEvaluator;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/** Works out the person-level draws that a fit's file stores: the random effects. */
record PersonValues(Model model, LabelledData input) {
    /** The most person-level values to store. They take 40 MB in the file, and four times that while it is written. */
    private static final double MAXIMUM_VALUES = 5e6;

    /** At least this many draws of each chain are stored, however many people there are. */
    private static final int MINIMUM_DRAWS = 100;

    /**
     * The kept draws with the person-level draws added, if the chains have any. Person-level draws never outnumber the
     * population's.
     */
    KeptDraws addTo(KeptDraws kept, List<Chain> chains) {
        if (kept.chains() == 0
                || chains.stream().anyMatch(chain -> chain.points().isEmpty())) {
            return kept;
        }
        double valuesPerDraw =
                Math.max(1.0, model.personEffects().size()) * input.ids().size() * chains.size();
        int most = (int) Math.min(kept.length(), Math.max(MINIMUM_DRAWS, MAXIMUM_VALUES / valuesPerDraw));
        int step = KeptDraws.thinningFor(chains.get(0).points().size(), most);
        List<List<Point>> points =
                chains.stream().map(chain -> every(step, chain.points())).toList();

        Map<String, double[][]> population = new LinkedHashMap<>();
        model.reported().forEach(quantity -> population.put(quantity.name(), values(quantity.value(), points, 1)));
        Map<String, double[][]> effects = new LinkedHashMap<>();
        for (Effect effect : model.personEffects()) {
            Expression value = new Expression.EffectValue(Level.PERSON, effects.size());
            effects.put(effect.name(), values(value, points, input.ids().size()));
        }

        return kept.withPeople(new PersonDraws(
                input.ids(), new KeptDraws(step * chains.get(0).pointInterval(), population, Map.of()), effects));
    }

    private static List<Point> every(int step, List<Point> all) {
        return IntStream.iterate(0, i -> i < all.size(), i -> i + step)
                .mapToObj(all::get)
                .toList();
    }

    /** A formula's values by chain, and then by point × people + person. */
    private double[][] values(Expression formula, List<List<Point>> chains, int people) {
        double[][] values = new double[chains.size()][];
        for (int chain = 0; chain < values.length; chain++) {
            int count = chains.get(chain).size();
            DrawEvaluator evaluator = new DrawEvaluator(model, input.data(), chains.get(chain));
            values[chain] = new double[count * people];
            for (int person = 0; person < people; person++) {
                double[] draws = evaluator.value(formula, person, 0).toArray(count);
                for (int point = 0; point < count; point++) {
                    values[chain][point * people + person] = draws[point];
                }
            }
        }
        return values;
    }
}
