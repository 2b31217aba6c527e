package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Variable;

/** Writes a model with every index and sum written out. {@code phi_i} is a participant's value of {@code phi}. */
final class ModelText {
    private static final int SUM = 0;
    private static final int PRODUCT = 1;
    private static final int ATOM = 2;

    private final Model model;
    private final boolean subscripts;
    private final IdentityHashMap<Expression, String> names = new IdentityHashMap<>();

    ModelText(Model model, boolean subscripts) {
        this.model = model;
        this.subscripts = subscripts;
        // An SD under an inverse-Wishart prior is a formula, but it goes by its name.
        model.reported().stream()
                .filter(q -> q.value() instanceof Expression.Call)
                .forEach(q -> names.put(q.value(), q.name()));
    }

    static List<String> lines(
            Model model, Symbols symbols, Correlations correlations, List<DeclaredParameter> meansAndSds) {
        ModelText text = new ModelText(model, true);
        symbols.outcomes().asPredictors().forEach((name, value) -> text.names.put(value, name));
        List<String> lines = new ArrayList<>();
        model.givenCovariates()
                .forEach(x -> lines.add("covariate: " + x.name() + " (" + Symbols.word(x.level()) + ")"));
        List<Variable> series =
                model.variables().stream().filter(v -> !v.outcome()).toList();
        series.stream()
                .filter(Variable::observed)
                .forEach(y -> lines.add("between: " + y.name() + " = " + text.write(y.between())));
        for (Effect z : symbols.outcomes().asStated()) {
            lines.add("between: %s ~ normal(%s, %s)"
                    .formatted(z.name(), text.write(z.location()), text.write(z.scale())));
        }
        series.forEach(v -> lines.add("within: " + text.equation(v, v.equation())));
        for (Variable variable : model.variables()) {
            Equation initial = variable.initial();
            if (initial != null) {
                lines.add("initial: " + text.equation(variable, initial));
            }
        }
        lines.addAll(ResponseSection.lines(model));
        lines.addAll(symbols.start().lines(model));
        for (Correlation c : model.correlations()) {
            if (!Quantities.isFromBlock(c.value(), model)) {
                lines.add("%s: cor(%s, %s) = %s"
                        .formatted(
                                c.initial() ? "initial" : "within",
                                model.variables().get(c.first()).name(),
                                model.variables().get(c.second()).name(),
                                text.write(c.value())));
            }
        }
        for (Level level : Parameters.BETWEEN_LEVELS) {
            for (Effect effect : symbols.effects().uncorrelatedAt(level)) {
                lines.add("%s: %s ~ normal(%s, %s)"
                        .formatted(
                                Symbols.word(level),
                                subscripted(effect.name(), level),
                                text.write(effect.location()),
                                text.write(effect.scale())));
            }
        }
        for (Correlations.Group group : correlations.groups()) {
            group.block().ifPresent(block -> lines.add(group.kind() + ": " + block.text()));
        }
        for (DeclaredParameter declared : meansAndSds) {
            lines.add("prior: " + declared.parameter().name() + " ~ "
                    + (declared.priorLeftOut()
                            ? leftOut(declared.parameter().prior())
                            : PriorSyntax.write(declared.parameter().prior())));
        }
        return List.copyOf(lines);
    }

    private static String leftOut(Prior support) {
        return (support.lower() == 0 ? "half_normal" : support.upper() == 0 ? "negative half_normal" : "normal")
                + " on the scale of the data";
    }

    String write(Expression expression) {
        return write(expression, SUM);
    }

    private String equation(Variable variable, Equation equation) {
        List<String> parts = new ArrayList<>();
        if (!equation.intercept().is(0) || equation.terms().isEmpty()) {
            parts.add(write(equation.intercept()));
        }
        for (Equation.Term term : equation.terms()) {
            String name = model.variables().get(term.variable()).name();
            String lagged = term.lag() == 0 ? name : "lag(" + name + (term.lag() == 1 ? "" : ", " + term.lag()) + ")";
            parts.add(term.coefficient().is(1) ? lagged : write(term.coefficient(), PRODUCT) + " * " + lagged);
        }
        String mean = parts.stream().collect(Collectors.joining(" + "));
        return variable.name()
                + (equation.isExact() ? " = " + mean : " ~ normal(" + mean + ", " + write(equation.sd()) + ")");
    }

    private String write(Expression expression, int context) {
        String reported = names.get(expression);
        if (reported != null) {
            return reported;
        } else if (expression instanceof Expression.Constant constant) {
            return SyntaxText.number(constant.value());
        } else if (expression instanceof Expression.ParameterValue parameter) {
            return model.parameters().get(parameter.index()).name();
        } else if (expression instanceof Expression.CovariateValue covariate) {
            String name = model.covariates().get(covariate.index()).name();
            return context == SUM || name.matches("[^ (]*(\\(.*\\))?") ? name : "(" + name + ")";
        } else if (expression instanceof Expression.EffectValue effect) {
            String name = model.effects(effect.level()).get(effect.index()).name();
            return subscripts ? subscripted(name, effect.level()) : name;
        } else if (expression instanceof Expression.Call call) {
            return call.transform().name().toLowerCase(Locale.ROOT) + "(" + write(call.argument()) + ")";
        }
        Expression.Binary binary = (Expression.Binary) expression;
        int precedence = switch (binary.operator()) {
            case ADD, SUBTRACT -> SUM;
            case MULTIPLY, DIVIDE -> PRODUCT;
        };
        String left = write(binary.left(), precedence);
        String text = switch (binary.operator()) {
            case ADD -> left + " + " + write(binary.right(), SUM);
            case SUBTRACT -> (binary.left().is(0) ? "-" : left + " - ") + write(binary.right(), PRODUCT);
            case MULTIPLY -> left + " * " + write(binary.right(), PRODUCT);
            case DIVIDE -> left + " / " + write(binary.right(), ATOM);
        };
        return precedence < context ? "(" + text + ")" : text;
    }

    private static String subscripted(String name, Level level) {
        int end = name.contains("[") ? name.indexOf('[') : name.length();
        return name.substring(0, end) + (level == Level.PERSON ? "_i" : "_t") + name.substring(end);
    }
}
