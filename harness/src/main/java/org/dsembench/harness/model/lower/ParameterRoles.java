package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/** Finds the roles that each parameter has in a model's equations. Whatever is merely added to it plays no part. */
final class ParameterRoles {
    private static final Pattern LAGGED = Pattern.compile("lag\\((\\w+)(?:, (\\d+))?\\)");

    /** The part of a variable's equations in which a parameter stands. */
    enum Part {
        BETWEEN,
        MEAN,
        SD,
        INITIAL_MEAN,
        INITIAL_SD,
        CORRELATION
    }

    /**
     * One place of a parameter. In {@code y ~ normal(tanh(phi) * lag(x), s)}, phi is in the mean of the variable y, with
     * the predictor x at lag 1, and its one operation is tanh.
     *
     * @param predictor the variable or covariate that it multiplies, or an empty text
     * @param operations the functions and other factors that are applied to it, from the outside inwards
     * @param multiple the product of the numbers by which it is multiplied inside the innermost function
     */
    record Role(Part part, String variable, String predictor, int lag, List<String> operations, double multiple) {
        Role(Part part, String variable) {
            this(part, variable, "", 0, List.of(), 1);
        }

        Role on(String name, int steps) {
            return new Role(part, variable, name, steps, operations, multiple);
        }

        Role times(double number) {
            return new Role(part, variable, predictor, lag, operations, multiple * number);
        }

        /** Factors commute, so each goes into its sorted place among those inside the innermost function. */
        Role times(String factor) {
            List<String> more = new ArrayList<>(operations);
            int place = more.size();
            while (place > 0
                    && !more.get(place - 1).endsWith("(")
                    && more.get(place - 1).compareTo(factor) > 0) {
                place--;
            }
            more.add(place, factor);
            return new Role(part, variable, predictor, lag, more, multiple);
        }

        Role inside(String function) {
            List<String> more = new ArrayList<>(operations);
            more.add(multiple + " " + function + "(");
            return new Role(part, variable, predictor, lag, more, 1);
        }
    }

    private final Specification specification;
    private final Model model;
    private final ModelText text;
    private final Map<String, List<Role>> roles = new HashMap<>();

    /** The names of the SDs that an inverse-Wishart prior turns into formulas. */
    private final IdentityHashMap<Expression, String> formulaNames = new IdentityHashMap<>();

    private ParameterRoles(Specification specification) {
        this.specification = specification;
        model = specification.model();
        text = new ModelText(model, false);
        model.reported().stream()
                .filter(quantity -> quantity.value() instanceof Expression.Call)
                .forEach(quantity -> formulaNames.put(quantity.value(), quantity.name()));
    }

    /** The roles of the means, the SDs and the random effects, by name. A random effect has the name of its mean. */
    static Map<String, List<Role>> of(Specification specification) {
        ParameterRoles found = new ParameterRoles(specification);
        List<Variable> variables = specification.model().variables();
        variables.stream().filter(variable -> !variable.outcome()).forEach(found::addVariable);
        for (Effect outcome : specification.uncorrelated().outcomes()) {
            found.add(outcome.location(), new Role(Part.BETWEEN, outcome.name()));
            found.add(outcome.scale(), new Role(Part.SD, outcome.name()));
        }
        for (Correlation correlation : specification.model().correlations()) {
            if (!Quantities.isFromBlock(correlation.value(), specification.model())) {
                List<String> pair = Stream.of(correlation.first(), correlation.second())
                        .map(v -> variables.get(v).name())
                        .sorted()
                        .toList();
                found.add(correlation.value(), new Role(Part.CORRELATION, pair.get(0)).on(pair.get(1), 0));
            }
        }
        return found.roles;
    }

    private void addVariable(Variable variable) {
        add(variable.between(), new Role(Part.BETWEEN, variable.name()));
        addEquation(variable.equation(), new Role(Part.MEAN, variable.name()), new Role(Part.SD, variable.name()));
        int index = model.variables().indexOf(variable);
        if (model.variables().stream()
                .flatMap(other -> other.equation().terms().stream())
                .noneMatch(term -> term.variable() == index)) {
            // Nothing carries this variable's intercept over, so it could as well stand under 'between'.
            add(variable.equation().intercept(), new Role(Part.BETWEEN, variable.name()));
        }
        Equation initial = variable.initial();
        if (initial != null) {
            addEquation(
                    initial, new Role(Part.INITIAL_MEAN, variable.name()), new Role(Part.INITIAL_SD, variable.name()));
        }
    }

    private void addEquation(Equation equation, Role mean, Role sd) {
        add(equation.intercept(), mean);
        for (Equation.Term term : equation.terms()) {
            add(
                    term.coefficient(),
                    mean.on(model.variables().get(term.variable()).name(), term.lag()));
        }
        add(equation.sd(), sd);
    }

    /** Gives each parameter in a formula its role, where {@code role} is that of the whole formula. */
    private void add(Expression formula, Role role) {
        if (formulaNames.containsKey(formula) || formula instanceof Expression.ParameterValue) {
            roles.computeIfAbsent(text.write(formula), name -> new ArrayList<>())
                    .add(role);
        } else if (formula instanceof Expression.EffectValue value) {
            addEffect(value, role);
        } else if (formula instanceof Expression.Call call) {
            add(call.argument(), role.inside(call.transform().name()));
        } else if (formula instanceof Expression.Binary binary) {
            Expression left = binary.left();
            Expression right = binary.right();
            switch (binary.operator()) {
                case ADD, SUBTRACT -> {
                    add(left, role);
                    add(right, role.times(binary.operator() == Expression.Operator.ADD ? 1 : -1));
                }
                case MULTIPLY -> {
                    add(left, times(role, right));
                    add(right, times(role, left));
                }
                case DIVIDE -> {
                    add(left, times(role, Expression.of(1).over(right)));
                    add(right, times(role, left).inside("reciprocal"));
                }
            }
        }
    }

    private void addEffect(Expression.EffectValue value, Role role) {
        String name = text.write(value);
        List<Effect> stated = value.level() == Level.PERSON
                ? specification.uncorrelated().participants()
                : specification.uncorrelated().timepoints();
        roles.computeIfAbsent(name, absent -> new ArrayList<>()).add(role);
        stated.stream().filter(effect -> effect.name().equals(name)).forEach(effect -> {
            add(effect.location(), role);
            add(effect.scale(), role.inside("SD between " + Symbols.word(value.level())));
        });
    }

    /** The role of something that is multiplied by a factor. A number that is added to the factor only centres it. */
    private Role times(Role role, Expression factor) {
        if (factor instanceof Expression.Constant constant) {
            return role.times(constant.value());
        } else if (factor instanceof Expression.CovariateValue
                && role.predictor().isEmpty()) {
            Matcher lagged = LAGGED.matcher(text.write(factor));
            return lagged.matches()
                    ? role.on(lagged.group(1), Integer.parseInt(Objects.requireNonNullElse(lagged.group(2), "1")))
                    : role.on(text.write(factor), 0);
        } else if (factor instanceof Expression.Binary binary) {
            if (binary.operator() == Expression.Operator.MULTIPLY) {
                return times(times(role, binary.left()), binary.right());
            } else if (binary.right() instanceof Expression.Constant number) {
                return times(
                        role.times(binary.operator() == Expression.Operator.DIVIDE ? 1 / number.value() : 1),
                        binary.left());
            }
        }
        return role.times(text.write(factor));
    }
}
