package org.dsembench.harness.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;

/**
 * Finds where the likelihood depends on each covariate: in the equations of the observed responses and of all their
 * ancestors. A predictor of a response alone is not needed on a skipped occasion. A predictor of the dynamics is,
 * unless no response follows before the series restarts.
 */
final class CovariateNeeds {
    private final Model model;
    private final Map<Expression, BitSet> covariatesByEffect = new HashMap<>();

    /** The variables and covariates on which one variable's equation depends. */
    private record EquationInputs(int variable, List<Equation.Term> terms, BitSet covariates) {}

    private CovariateNeeds(Model model) {
        this.model = model;
    }

    /**
     * For each covariate that the file supplies, the cells (person × occasions + occasion) in which it is needed. The
     * dataset's own covariates are not read.
     */
    static List<BitSet> of(Model model, Dataset data) {
        List<BitSet> needs = new CovariateNeeds(model).find(data);
        // A computed covariate may read those before it.
        for (int c = needs.size() - 1; c >= 0; c--) {
            Covariate.Formula formula = model.covariates().get(c).formula();
            for (Covariate.Input input : formula == null ? Set.<Covariate.Input>of() : formula.inputs()) {
                needs.get(c).stream().forEach(cell -> {
                    int t = cell % data.occasions();
                    input.source(data, t)
                            .ifPresent(source -> needs.get(input.covariate()).set(cell - t + source));
                });
            }
        }
        return needs.subList(0, model.givenCovariates().size());
    }

    private List<BitSet> find(Dataset data) {
        List<BitSet> needs =
                Stream.generate(BitSet::new).limit(model.covariates().size()).toList();
        List<List<List<EquationInputs>>> equations = model.startAndRestart(data).stream()
                .map(series -> IntStream.rangeClosed(0, series.maximumLag())
                        .mapToObj(position -> childrenFirst(series, position))
                        .toList())
                .toList();
        int[] indicators = model.indicators();
        List<BitSet> between = Arrays.stream(indicators)
                .mapToObj(v -> covariatesOf(model.variables().get(v).between()))
                .toList();
        for (int person = 0; person < data.participants(); person++) {
            List<BitSet> affectsLikelihood =
                    Stream.generate(BitSet::new).limit(model.variables().size()).toList();
            for (int t = data.length(person) - 1; t >= 0; t--) {
                BitSet used = new BitSet();
                for (int u = 0; u < indicators.length; u++) {
                    if (!Double.isNaN(data.response(person, t, u))) {
                        affectsLikelihood.get(indicators[u]).set(t);
                        used.or(between.get(u));
                    }
                }
                List<List<EquationInputs>> series = equations.get(data.followsBreak(t) ? equations.size() - 1 : 0);
                for (EquationInputs inputs : series.get(Math.min(data.position(t), series.size() - 1))) {
                    if (affectsLikelihood.get(inputs.variable()).get(t)) {
                        used.or(inputs.covariates());
                        for (Equation.Term term : inputs.terms()) {
                            affectsLikelihood.get(term.variable()).set(t - term.lag());
                        }
                    }
                }
                int cell = person * data.occasions() + t;
                used.stream().forEach(covariate -> needs.get(covariate).set(cell));
            }
        }
        return needs;
    }

    /** The equations that hold {@code position} occasions after a restart, each before those that it depends on. */
    private List<EquationInputs> childrenFirst(Model series, int position) {
        List<EquationInputs> equations = new ArrayList<>();
        for (int v : series.orderAt(position)) {
            Equation equation = series.variables().get(v).at(position);
            BitSet covariates = covariatesOf(equation.intercept());
            covariates.or(covariatesOf(equation.sd()));
            equation.terms().forEach(term -> covariates.or(covariatesOf(term.coefficient())));
            for (Correlation correlation : series.correlationsAt(position)) {
                if (correlation.first() == v || correlation.second() == v) {
                    covariates.or(covariatesOf(correlation.value()));
                }
            }
            equations.add(new EquationInputs(v, equation.terms(), covariates));
        }
        Collections.reverse(equations);
        return equations;
    }

    private BitSet covariatesOf(Expression expression) {
        BitSet covariates = new BitSet();
        for (Expression leaf : expression.leaves()) {
            if (leaf instanceof Expression.CovariateValue covariate) {
                covariates.set(covariate.index());
            } else if (leaf instanceof Expression.EffectValue reference) {
                BitSet inherited = covariatesByEffect.get(leaf);
                if (inherited == null) {
                    Effect effect = model.effects(reference.level()).get(reference.index());
                    inherited = covariatesOf(effect.location());
                    inherited.or(covariatesOf(effect.scale()));
                    covariatesByEffect.put(leaf, inherited);
                }
                covariates.or(inherited);
            } else if (!(leaf instanceof Expression.ParameterValue || leaf instanceof Expression.Deviate)) {
                throw new IllegalArgumentException("cannot tell the covariates of " + leaf);
            }
        }
        return covariates;
    }
}
