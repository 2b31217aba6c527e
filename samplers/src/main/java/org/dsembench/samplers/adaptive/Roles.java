package org.dsembench.samplers.adaptive;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Variable;

/** How the within-level model uses each parameter and effect. */
final class Roles {
    /** Up to this many effects are standardised together; the cost grows with the cube. */
    private static final int LARGEST_BLOCK = 12;

    /** So few effects are not worth splitting. */
    private static final int SMALL = 6;

    private final Model model;
    private final Set<Expression> inMeans = new HashSet<>();
    private final Set<Expression> inCovariances = new HashSet<>();

    Roles(Model model) {
        this.model = model;
        for (Variable variable : model.variables()) {
            inMeans.addAll(variable.between().leaves());
            for (Equation equation : List.of(
                    variable.equation(),
                    variable.at(0),
                    variable.at(Math.max(0, variable.equation().maximumLag() - 1)))) {
                inMeans.addAll(equation.intercept().leaves());
                inCovariances.addAll(equation.sd().leaves());
                equation.terms()
                        .forEach(term -> inCovariances.addAll(term.coefficient().leaves()));
            }
        }
        model.correlations()
                .forEach(correlation -> inCovariances.addAll(correlation.value().leaves()));
    }

    /** The parameters that the likelihood uses directly, and not only through effects. */
    List<Integer> directParameters() {
        return IntStream.range(0, model.parameters().size())
                .filter(k -> inMeans.contains(new Expression.ParameterValue(k))
                        || inCovariances.contains(new Expression.ParameterValue(k)))
                .boxed()
                .toList();
    }

    /** A level's effects that enter the responses' covariance, or those that enter only their means. */
    List<Integer> effects(Level level, boolean onCovariance) {
        return IntStream.range(0, model.effects(level).size())
                .filter(effect -> inCovariances.contains(new Expression.EffectValue(level, effect)) == onCovariance)
                .boxed()
                .toList();
    }

    /**
     * A level's effects in blocks. A normal likelihood's information on its mean is orthogonal to the rest. The means
     * come first, so that their coordinates move no other deviate.
     */
    List<List<Integer>> blocks(Level level) {
        List<Integer> means = effects(level, false);
        List<Integer> rest = effects(level, true);
        List<List<Integer>> blocks = new ArrayList<>();
        for (List<Integer> kind : means.size() + rest.size() > SMALL
                ? List.of(means, rest)
                : List.of(Stream.concat(means.stream(), rest.stream()).toList())) {
            int parts = (kind.size() + LARGEST_BLOCK - 1) / LARGEST_BLOCK;
            for (int part = 0; part < parts; part++) {
                blocks.add(kind.subList(part * kind.size() / parts, (part + 1) * kind.size() / parts));
            }
        }
        return blocks;
    }

    /** The effects of a level whose scale is a positive parameter, alone or times something else. */
    List<Integer> scaledBy(int parameter, Level level) {
        Prior prior = model.parameters().get(parameter).prior();
        List<Effect> effects = model.effects(level);
        return IntStream.range(0, effects.size())
                .filter(effect -> prior.lower() == 0
                        && prior.upper() == Double.POSITIVE_INFINITY
                        && effects.get(effect).scale().leaves().contains(new Expression.ParameterValue(parameter)))
                .boxed()
                .toList();
    }
}
