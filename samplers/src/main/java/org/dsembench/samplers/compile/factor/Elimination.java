package org.dsembench.samplers.compile.factor;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * Removes exact equations, which have no error term and so no density. An exact latent variable is replaced by its
 * definition. An indicator without error is solved for a latent variable, whose density it then takes over.
 */
final class Elimination {
    /** An occasion's remaining factors, and each removed variable in terms of remaining ones. */
    private record Solved(List<Factor> factors, Map<Integer, Affine<Node>> definitions) {}

    private record Occasion(int position, int shift) {}

    /** Why the exact equations cannot be removed. */
    static final class Impossible extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        Impossible(String reason) {
            super(reason);
        }
    }

    private final Formulas formulas;
    private final Model model;
    private final int longestLag;
    private final Map<Occasion, Solved> solved = new HashMap<>();

    /** @param model that of the formulas, or its {@link Model#afterBreak} */
    Elimination(Formulas formulas, Model model) {
        this.formulas = formulas;
        this.model = model;
        longestLag = longestLag(model);
    }

    /**
     * The longest lag that elimination can produce. A chain of definitions passes through each exact equation at most
     * once, unless it is a recursion.
     */
    static int longestLag(Model model) {
        return model.maximumLag()
                + model.variables().stream()
                        .map(Variable::equation)
                        .filter(Equation::isExact)
                        .mapToInt(Equation::maximumLag)
                        .sum();
    }

    List<Factor> at(int position, int shift) {
        return solve(position, shift).factors();
    }

    /**
     * Throws unless the factors stop changing at this position. A recursion on parameters alone, such as a trend,
     * produces no long lag, but its factors keep changing.
     */
    void requireSettled(int position) {
        if (longestLag == model.maximumLag()) {
            return;
        }
        List<Factor> settled = at(position, 0);
        for (int later = position + 1; later <= position + longestLag; later++) {
            for (Factor factor : at(later, 0)) {
                if (!settled.contains(factor)) {
                    throw recursion(factor);
                }
            }
        }
    }

    private Impossible recursion(Factor factor) {
        return new Impossible(name(factor) + " depends on a recursive equation that has no error term");
    }

    private Solved solve(int position, int shift) {
        Solved result = solved.get(new Occasion(position, shift));
        if (result == null) {
            result = solveAfresh(position, shift);
            solved.put(new Occasion(position, shift), result);
        }
        return result;
    }

    private Solved solveAfresh(int position, int shift) {
        Map<Integer, Factor> factors = new LinkedHashMap<>();
        Map<Integer, Affine<Node>> definitions = new LinkedHashMap<>();
        for (Factor stated : StatedFactors.at(formulas, model, position, shift)) {
            Affine<Node> mean = stated.mean();
            for (LaggedVariable cell : stated.mean().terms().keySet()) {
                if (cell.lag() == 0) {
                    mean = replace(mean, cell, definitions.get(cell.variable()));
                } else if (mayBeRemoved(cell.variable())) {
                    Solved earlier = solve(position - cell.lag(), shift - cell.lag());
                    Affine<Node> definition = earlier.definitions().get(cell.variable());
                    mean = replace(mean, cell, definition == null ? null : definition.earlier(cell.lag()));
                }
            }
            if (mean.maximumLag() > longestLag) {
                throw recursion(stated);
            }
            Factor factor = new Factor(stated.variable(), mean, stated.variance());
            if (!factor.isExact()) {
                factors.put(factor.variable(), factor);
            } else if (formulas.indicator(factor.variable()) < 0) {
                definitions.put(factor.variable(), mean);
            } else {
                solveForLatent(factor, factors, definitions);
            }
        }
        return new Solved(List.copyOf(factors.values()), definitions);
    }

    private boolean mayBeRemoved(int variable) {
        return formulas.indicator(variable) < 0
                && model.variables().stream()
                        .anyMatch(v -> v.equation().isExact() || v.at(0).isExact());
    }

    /** Solves an exact indicator y = c + λη for η ~ N(m, v). Then η = (y − c)/λ everywhere, and y ~ N(c + λm, λ²v). */
    private void solveForLatent(Factor exact, Map<Integer, Factor> factors, Map<Integer, Affine<Node>> definitions) {
        Factor latent = factors.values().stream()
                .filter(f -> formulas.indicator(f.variable()) < 0
                        && exact.mean().terms().containsKey(f.cell()))
                .reduce((earlier, later) -> later)
                .orElseThrow(() -> new Impossible(
                        name(exact) + " has no error and no latent variable of its own on the same occasion"));
        LaggedVariable pivot = latent.cell();
        Node loading = exact.mean().coefficient(pivot);
        Affine<Node> rest = exact.mean().without(pivot);
        Affine<Node> definition = exact.residual().without(pivot).times(loading.reciprocal());
        factors.remove(latent.variable());
        factors.replaceAll((variable, f) -> new Factor(variable, replace(f.mean(), pivot, definition), f.variance()));
        definitions.replaceAll((variable, other) -> replace(other, pivot, definition));
        definitions.put(latent.variable(), definition);
        factors.put(
                exact.variable(),
                new Factor(
                        exact.variable(),
                        rest.plus(loading, latent.mean()),
                        latent.variance().times(loading.square())));
    }

    private static Affine<Node> replace(Affine<Node> form, LaggedVariable cell, @Nullable Affine<Node> definition) {
        return definition == null ? form : form.without(cell).plus(form.coefficient(cell), definition);
    }

    private String name(Factor factor) {
        return model.variables().get(factor.variable()).name();
    }
}
