package org.dsembench.harness.tools.fit.residuals;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dsembench.harness.tools.fit.residuals.PersonErrors.Term;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/**
 * The residuals between people. A person's own mean absorbs whatever is constant in their series, so in a long one the
 * one-step errors show next to nothing of it.
 *
 * @param answered each person's occasions with a response
 */
@SuppressWarnings("ArrayRecordComponent")
record PersonLevels(Model model, Dataset data, List<Point> draws, int[][] answered) {
    /**
     * On each person's first occasion, the posterior mean of their deviation from the {@code between} part that the model
     * predicts for them. It is empty if people have no deviations in that part.
     */
    Optional<Term> of(Expression between) {
        double[] levels = new double[answered.length];
        double[][] noDeviates = new double[model.personEffects().size()][answered.length];
        for (Point draw : draws) {
            Evaluator own = new Evaluator(model, data, draw);
            Evaluator predicted =
                    new Evaluator(model, data, new Point(draw.parameters(), noDeviates, draw.deviates(Level.TIME)));
            for (int person = 0; person < answered.length; person++) {
                int t = answered[person].length > 0 ? answered[person][0] : 0;
                levels[person] += (own.value(between, person, t) - predicted.value(between, person, t)) / draws.size();
            }
        }
        return Arrays.stream(levels).allMatch(level -> level == 0)
                ? Optional.empty()
                : Optional.of((person, t) -> t == person.first() ? levels[person.person()] : Double.NaN);
    }
}
