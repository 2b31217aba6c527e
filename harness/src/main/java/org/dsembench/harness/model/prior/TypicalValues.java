package org.dsembench.harness.model.prior;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;

/** The mean and the spread of formulas over the data, with each parameter at the centre of its {@link Range}. */
final class TypicalValues {
    /** Stands for no parameter or effect, where one may be moved. */
    private static final Expression NOTHING = Expression.of(0);

    private final Model model;
    private final Dataset data;
    private final Map<Integer, Range> ranges;
    private final Map<Expression, Set<Expression>> leavesByEffect = new HashMap<>();
    private final Map<Expression, Double> covariateMeans = new HashMap<>();

    /** @param ranges the ranges found so far, by parameter; the caller goes on adding to them */
    TypicalValues(Model model, Dataset data, Map<Integer, Range> ranges) {
        this.model = model;
        this.data = data;
        this.ranges = ranges;
    }

    /** Whether every parameter behind the formula has a range. */
    boolean isKnown(Expression formula) {
        return allLeaves(formula).stream()
                .allMatch(leaf -> !(leaf instanceof Expression.ParameterValue parameter)
                        || ranges.containsKey(parameter.index()));
    }

    double mean(Expression formula) {
        return mean(formula, NOTHING);
    }

    /** The mean is taken term by term where the formula is linear, so that most formulas need no pass over the data. */
    private double mean(Expression formula, Expression moved) {
        if (formula instanceof Expression.CovariateValue) {
            return covariateMeans.computeIfAbsent(
                    formula, x -> overData(x, NOTHING).getMean());
        } else if (formula instanceof Expression.Binary binary && hasCovariates(binary) && isLinear(binary)) {
            return binary.operator().apply(mean(binary.left(), moved), mean(binary.right(), moved));
        }
        return overData(formula, moved).getMean();
    }

    private boolean isLinear(Expression.Binary formula) {
        return switch (formula.operator()) {
            case ADD, SUBTRACT -> true;
            case MULTIPLY -> !hasCovariates(formula.left()) || !hasCovariates(formula.right());
            case DIVIDE -> !hasCovariates(formula.right());
        };
    }

    private boolean hasCovariates(Expression formula) {
        return allLeaves(formula).stream().anyMatch(Expression.CovariateValue.class::isInstance);
    }

    /** Whether the formula is zero in some of the data and one in the rest. */
    boolean isDummy(Expression formula) {
        SummaryStatistics values = overData(formula, NOTHING);
        return values.getMin() == 0 && values.getMax() == 1 && values.getSum() == values.getSumsq();
    }

    /** The SD that the covariates and the random effects give the formula. */
    double sd(Expression formula) {
        return Math.hypot(
                overData(formula, NOTHING).getStandardDeviation(), shiftOfMean(formula, Expression.EffectValue.class));
    }

    /** How far from zero the formula's mean may lie, with each parameter anywhere in its range. */
    double plausibleMean(Expression formula) {
        return Math.hypot(mean(formula), shiftOfMean(formula, Expression.ParameterValue.class));
    }

    /** The root of the summed squares of the changes in the mean, as each leaf of one kind moves by its SD. */
    private double shiftOfMean(Expression formula, Class<? extends Expression> kind) {
        double mean = mean(formula);
        return allLeaves(formula).stream()
                .filter(kind::isInstance)
                .mapToDouble(leaf -> mean(formula, leaf) - mean)
                .reduce(0, Math::hypot);
    }

    private SummaryStatistics overData(Expression formula, Expression moved) {
        SummaryStatistics values = new SummaryStatistics();
        if (!hasCovariates(formula)) {
            values.addValue(value(formula, 0, 0, moved));
            return values;
        }
        for (int person = 0; person < data.participants(); person++) {
            for (int t = 0; t < data.length(person); t++) {
                if (data.responsesAt(person, t) > 0) {
                    values.addValue(value(formula, person, t, moved));
                }
            }
        }
        return values;
    }

    private double value(Expression formula, int person, int occasion, Expression moved) {
        return formula.evaluate(leaf -> {
            if (leaf instanceof Expression.ParameterValue parameter) {
                Range range = ranges.get(parameter.index());
                return range == null ? 0 : range.centre() + (leaf.equals(moved) ? range.width() : 0);
            } else if (leaf instanceof Expression.CovariateValue covariate) {
                return data.covariate(person, occasion, covariate.index());
            } else if (leaf instanceof Expression.EffectValue reference) {
                Effect effect = model.effects(reference.level()).get(reference.index());
                return value(effect.location(), person, occasion, moved)
                        + (leaf.equals(moved) ? value(effect.scale(), person, occasion, moved) : 0);
            }
            return 0; // A deviate.
        });
    }

    /** The formula's leaves, with those of the effects among them. */
    private Set<Expression> allLeaves(Expression formula) {
        Set<Expression> leaves = new LinkedHashSet<>();
        for (Expression leaf : formula.leaves()) {
            leaves.add(leaf);
            if (leaf instanceof Expression.EffectValue reference) {
                Set<Expression> behind = leavesByEffect.get(leaf);
                if (behind == null) {
                    Effect effect = model.effects(reference.level()).get(reference.index());
                    behind = allLeaves(effect.location().plus(effect.scale()));
                    leavesByEffect.put(leaf, behind);
                }
                leaves.addAll(behind);
            }
        }
        return leaves;
    }
}
