package org.dsembench.harness.model.descriptor;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.io.yaml.YamlReader;
import org.dsembench.harness.model.formula.Arithmetic;
import org.dsembench.harness.model.formula.LaggedName;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.Syntax;
import org.dsembench.harness.model.generate.Simulated;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * A second reading of a descriptor's equations: plain arithmetic on their text, with a number for each name. It uses
 * nothing of the lowering that turns the text into intercepts, coefficients and computed covariates.
 */
record StatedEquations(Scenario scenario, Simulated simulated) {
    private static final int PERSON = 1;

    /** Compares each between part, mean and SD on the last occasion of one participant. */
    void assertModelAgrees() {
        YamlNode.Section root =
                YamlReader.read("test.yaml", scenario.experiment().source());
        Scope scope = Scope.of(root.place(), scenario.condition().factors()).extended(this::lookUp);
        for (String section : List.of("between", "within", "initial")) {
            for (YamlNode line : root.list(section)) {
                Scope.Bound looped = scope.bind(line);
                for (Scope.Bound pass : looped.scope().expand(looped.syntax())) {
                    Syntax.Infix statement = (Syntax.Infix) pass.syntax();
                    for (Scope.Element left : pass.scope().elements(statement.left())) {
                        Variable variable = model().variables().get(variableIndex(left));
                        compare(section, variable, statement.right(), pass.scope());
                    }
                }
            }
        }
    }

    private void compare(String section, Variable variable, Syntax right, Scope scope) {
        List<Syntax> meanAndSd =
                right instanceof Syntax.Call call && call.function().equals("normal")
                        ? call.arguments()
                        : List.of(right, new Syntax.Literal(0));
        if (section.equals("between")) {
            assertAgrees(scope.number(meanAndSd.get(0)), value(variable.between()));
            return;
        }
        Equation equation = section.equals("within") ? variable.equation() : Objects.requireNonNull(variable.initial());
        double terms = equation.terms().stream()
                .mapToDouble(term -> value(term.coefficient()) * arbitraryState(term.variable(), term.lag()))
                .sum();
        assertAgrees(scope.number(meanAndSd.get(0)), value(equation.intercept()) + terms);
        assertAgrees(scope.number(meanAndSd.get(1)), value(equation.sd()));
    }

    /** The model drops a product with a constant zero, even where plain arithmetic gives the other factor no value. */
    private void assertAgrees(double stated, double lowered) {
        if (Double.isFinite(stated)) {
            assertEquals(stated, lowered, 1e-9 * (1 + Math.abs(stated)), scenario.experiment()::source);
        }
    }

    private OptionalDouble lookUp(Syntax syntax, Scope scope) {
        if (syntax instanceof Syntax.Call call && call.function().equals("mean")) {
            return truth(Arithmetic.named(call, "mean(parameter)", scope).name());
        }
        return LaggedName.of(syntax, scope).map(this::valueOf).orElse(OptionalDouble.empty());
    }

    private OptionalDouble valueOf(LaggedName lagged) {
        Scope.Element name = lagged.element();
        int then = occasion() - lagged.lag();
        int covariate =
                model().givenCovariates().stream().map(Covariate::name).toList().indexOf(name.flatName());
        int ofPerson = effectIndex(Level.PERSON, name);
        int ofTime = effectIndex(Level.TIME, name);
        if (variableIndex(name) >= 0) {
            return OptionalDouble.of(arbitraryState(variableIndex(name), lagged.lag()));
        } else if (covariate >= 0) {
            return OptionalDouble.of(then < 0 ? 0 : simulated.data().covariate(PERSON, then, covariate));
        } else if (ofPerson >= 0) {
            return OptionalDouble.of(value(new Expression.EffectValue(Level.PERSON, ofPerson)) + deviation(ofTime));
        } else if (name.name().equals("t")) {
            return OptionalDouble.of(occasion() + 1);
        }
        return truth(name.name()).stream().map(mean -> mean + deviation(ofTime)).findFirst();
    }

    private OptionalDouble truth(String parameter) {
        Double truth = scenario.truths().get(parameter);
        return truth == null ? OptionalDouble.empty() : OptionalDouble.of(truth);
    }

    private double deviation(int timeEffect) {
        return timeEffect < 0 ? 0 : value(new Expression.EffectValue(Level.TIME, timeEffect));
    }

    private static double arbitraryState(int variable, int lag) {
        return Math.sin(1 + variable + 10 * lag);
    }

    private int variableIndex(Scope.Element name) {
        return model().variables().stream().map(Variable::name).toList().indexOf(name.flatName());
    }

    private int effectIndex(Level level, Scope.Element name) {
        return model().effects(level).stream().map(Effect::name).toList().indexOf(name.name());
    }

    private double value(Expression formula) {
        return new Evaluator(model(), simulated.data(), simulated.truth()).value(formula, PERSON, occasion());
    }

    private int occasion() {
        return simulated.data().occasions() - 1;
    }

    private Model model() {
        return scenario.model();
    }
}
