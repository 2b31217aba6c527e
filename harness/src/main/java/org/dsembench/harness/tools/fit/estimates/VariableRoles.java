package org.dsembench.harness.tools.fit.estimates;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dsembench.harness.tools.fit.estimates.ModelRole.Kind;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * Gives each part of a variable's equation the name that the field has for it. The name follows from what the variable
 * depends on and what depends on it. Variables are given by their indices in the model.
 */
final class VariableRoles {
    private static final String INNOVATION = "innovation";
    private static final String RESIDUAL = "residual";

    private final Model model;
    private final UnaryOperator<String> column;
    private final List<String> modelledCovariates;
    private final List<String> labels;

    VariableRoles(Model model, UnaryOperator<String> column, List<String> modelledCovariates) {
        this.model = model;
        this.column = column;
        this.modelledCovariates = modelledCovariates;
        labels = IntStream.range(0, model.variables().size())
                .mapToObj(this::findLabel)
                .toList();
    }

    String label(int v) {
        return labels.get(v);
    }

    /** The role of the part under {@code between}. It is the variable's mean if the within part averages zero. */
    ModelRole between(int v) {
        boolean centred = ancestors(List.of(v)).stream().allMatch(this::addsNoLevel);
        return new ModelRole(Section.FIXED_EFFECTS, Kind.MEAN, centred ? "mean of " : "intercept of ", label(v));
    }

    /** The role of an equation's constant. It is the mean if no other term has a level, and no lag carries it over. */
    ModelRole intercept(int v) {
        List<Integer> parents = terms(v).stream().map(Equation.Term::variable).toList();
        return constant(v, ancestors(parents).stream().allMatch(this::addsNoLevel) ? "mean of " : "intercept of ");
    }

    /** The role of a formula that is known to be the mean of a variable's within part. */
    ModelRole mean(int v) {
        return constant(v, "mean of ");
    }

    private ModelRole constant(int v, String head) {
        String level = variable(v).between().is(0) ? "" : "within-level ";
        return new ModelRole(Section.FIXED_EFFECTS, Kind.EQUATION, level + head, label(v));
    }

    ModelRole coefficient(int v, Equation.Term term) {
        int u = term.variable();
        boolean severalLags = terms(v).stream().anyMatch(other -> other.variable() == u && other.lag() > 1);
        String lag = term.lag() > 1 || (term.lag() == 1 && severalLags) ? "lag-" + term.lag() + " " : "";
        if (u == v || (term.lag() > 0 && label(u).equals(label(v)))) {
            return effect(lag + "autoregressive effect of ", v);
        } else if (term.lag() > 0 && isShock(u, v)) {
            return effect(lag + "moving-average effect of ", v);
        } else if (measures(v, u)) {
            String head = term.lag() == 0 ? "loading of " : "lag-" + term.lag() + " loading of ";
            return effect(head, v).followedBy(" on " + label(u)).in(Section.LOADINGS);
        }
        return effect(
                (term.lag() == 0 ? "contemporaneous" : lag + "cross-lagged") + " effect of " + label(u) + " on ", v);
    }

    ModelRole sd(int v) {
        Optional<Integer> series = seriesOfShock(v);
        return series.map(child -> variability(Kind.SD, INNOVATION + " SD of ", label(child)))
                .orElseGet(() -> variability(Kind.SD, noise(v) + " SD of ", label(v)));
    }

    ModelRole correlation(int first, int second, boolean initial) {
        String noise = !initial && noise(first).equals(noise(second)) ? noise(first) : RESIDUAL;
        ModelRole role = variability(
                Kind.CORRELATION,
                noise + " correlation of " + label(seriesOfShock(first).orElse(first)) + " and ",
                label(seriesOfShock(second).orElse(second)));
        return initial ? role.atStart() : role;
    }

    ModelRole initialIntercept(int v) {
        return constant(v, "intercept of ").atStart();
    }

    ModelRole initialSd(int v, Equation initial) {
        boolean unpredicted = initial.terms().isEmpty() && !model.variesWithTime(initial.intercept());
        return variability(Kind.SD, (unpredicted ? "within-person" : RESIDUAL) + " SD of ", label(v))
                .atStart();
    }

    /** The field's word for an equation's random term. Measurement error is noise that reaches no other variable. */
    private String noise(int v) {
        if (seriesOfShock(v).isPresent()) {
            return INNOVATION;
        } else if (terms(v).isEmpty()) {
            return model.variesWithTime(
                            variable(v).equation().intercept().plus(variable(v).between()))
                    ? RESIDUAL
                    : "within-person";
        } else if (terms(v).stream().anyMatch(term -> measures(v, term.variable()) || isShock(term.variable(), v))
                && children(v).isEmpty()) {
            return "measurement-error";
        }
        return terms(v).stream().anyMatch(term -> term.lag() > 0) ? INNOVATION : RESIDUAL;
    }

    /** Whether v is an indicator of the latent variable u. */
    private boolean measures(int v, int u) {
        return variable(v).observed()
                && !modelledCovariates.contains(variable(v).name())
                && !variable(u).observed()
                && !isShock(u, v)
                && copy(u).filter(other -> other != v).isEmpty()
                && hasTerm(v, term -> term.variable() == u && term.lag() == 0);
    }

    /** Whether u is the white noise e in an equation such as {@code v = e + theta * lag(e)}. */
    private boolean isShock(int u, int v) {
        return !variable(u).observed()
                && terms(u).isEmpty()
                && variable(u).equation().intercept().is(0)
                && hasTerm(v, term -> term.variable() == u && isUnit(term))
                && hasTerm(v, term -> term.variable() == u && term.lag() > 0);
    }

    /** The one series whose innovations a latent variable is, if it is such a shock. */
    private Optional<Integer> seriesOfShock(int u) {
        List<Integer> series = children(u).stream().filter(v -> isShock(u, v)).toList();
        return series.size() == 1 ? Optional.of(series.get(0)) : Optional.empty();
    }

    /** A latent variable takes its label from its indicator, if it has only one and shares that one's units. */
    private String findLabel(int u) {
        Variable variable = variable(u);
        if (variable.observed()) {
            return column.apply(variable.name()) + (variable.response().isLimited() ? "'s latent response" : "");
        }
        List<Integer> indicators =
                children(u).stream().filter(v -> measures(v, u)).toList();
        return copy(u).map(this::findLabel)
                .orElseGet(() -> indicators.size() == 1 && onlyRepeats(indicators.get(0), u)
                        ? "latent " + column.apply(variable(indicators.get(0)).name())
                        : (indicators.size() > 1 ? "factor " : "") + variable.name());
    }

    /** The indicator that equals a latent variable exactly, as in {@code y = eta}. */
    private Optional<Integer> copy(int u) {
        return children(u).stream()
                .filter(v -> variable(v).observed() && variable(v).equation().isExact() && onlyRepeats(v, u))
                .findFirst();
    }

    private boolean onlyRepeats(int v, int u) {
        return terms(v).size() == 1
                && hasTerm(v, term -> term.variable() == u && isUnit(term))
                && !model.variesWithTime(variable(v).equation().intercept());
    }

    /** Whether a variable's equations have no constants, and it is no random walk, which has no mean. */
    private boolean addsNoLevel(int v) {
        Equation initial = variable(v).initial();
        return variable(v).equation().intercept().is(0)
                && (initial == null || initial.intercept().is(0))
                && !hasTerm(
                        v, term -> term.variable() == v && term.coefficient().is(1));
    }

    /** The given variables, and all that affect them at any lag. */
    private List<Integer> ancestors(List<Integer> variables) {
        List<Integer> found = new ArrayList<>(variables);
        for (int next = 0; next < found.size(); next++) {
            terms(found.get(next)).stream()
                    .map(Equation.Term::variable)
                    .filter(u -> !found.contains(u))
                    .forEachOrdered(found::add);
        }
        return found;
    }

    private List<Integer> children(int u) {
        return IntStream.range(0, model.variables().size())
                .filter(v -> hasTerm(v, term -> term.variable() == u))
                .boxed()
                .toList();
    }

    private ModelRole effect(String head, int v) {
        return new ModelRole(Section.FIXED_EFFECTS, Kind.COEFFICIENT, head, label(v));
    }

    private static ModelRole variability(Kind kind, String head, String subject) {
        return new ModelRole(Section.VARIABILITY, kind, head, subject);
    }

    private static boolean isUnit(Equation.Term term) {
        return term.lag() == 0 && term.coefficient().is(1);
    }

    private boolean hasTerm(int v, Predicate<Equation.Term> test) {
        return terms(v).stream().anyMatch(test);
    }

    private List<Equation.Term> terms(int v) {
        return variable(v).equation().terms();
    }

    private Variable variable(int v) {
        return model.variables().get(v);
    }
}
