package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Arithmetic;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.Syntax;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Variable;

/** Reads {@code between}, {@code within}, {@code initial} and {@code indicators} into the model's variables. */
final class Equations {
    private static final Pattern NUMBERED_INDICATOR = Pattern.compile("y\\d{1,9}");

    /** One variable's line: {@code ~} or {@code =}, and what follows it. */
    private record Statement(Scope.Element left, boolean random, Scope.Bound right) {
        SourceLine place() {
            return right.scope().place();
        }
    }

    private final Symbols symbols;
    private final Map<String, Statement> between;
    private final Map<String, Statement> within;
    private final Map<String, Statement> initial;
    private final Map<String, Statement> outcomes = new LinkedHashMap<>();
    private final List<String> indicators;

    /** Finds the variables and names them in {@code symbols}, the indicators first. */
    Equations(YamlNode.Section root, Scope scope, Symbols symbols) {
        this.symbols = symbols;
        between = statements(root.list("between"), scope);
        within = statements(root.list("within"), scope);
        initial = statements(symbols.start().equations(), scope);
        if (within.isEmpty()) {
            throw root.get("within").orElse(root).place().error("expected a list of equations under 'within'");
        }
        within.forEach((name, statement) -> symbols.claim(name, statement.place()));
        between.forEach((name, statement) -> {
            if (statement.random() && !within.containsKey(name)) {
                outcomes.put(name, statement);
            } else {
                requireWithin(name, statement.place());
            }
        });
        between.keySet().removeAll(outcomes.keySet());
        initial.forEach((name, statement) -> requireWithin(name, statement.place()));
        Optional<YamlNode> listed = root.get("indicators");
        indicators = new ArrayList<>(listed.isPresent() ? listedIndicators(listed.get(), scope) : impliedIndicators());
        indicators.removeAll(symbols.modelledCovariates().keySet());
        if (indicators.isEmpty()) {
            throw listed.orElse(root.get("within").orElseThrow())
                    .place()
                    .error("no variable is observed; list the observed ones under 'indicators'");
        }
        indicators.addAll(symbols.modelledCovariates().keySet());
        symbols.variables().addAll(indicators);
        within.keySet().stream().filter(name -> !indicators.contains(name)).forEach(symbols.variables()::add);
        int indicator = indicators.size();
        for (Map.Entry<String, Statement> outcome : outcomes.entrySet()) {
            symbols.outcomes()
                    .declare(outcome.getKey(), indicator++, outcome.getValue().right());
        }
        ModelLimit.VARIABLES.check(within.size() + outcomes.size(), root.place());
    }

    List<Variable> variables() {
        List<Variable> all =
                new ArrayList<>(symbols.variables().stream().map(this::variable).toList());
        all.addAll(symbols.outcomes().variables());
        return all;
    }

    /** The outcomes as they are written. */
    List<Scope.Element> outcomes() {
        return outcomes.values().stream().map(Statement::left).toList();
    }

    /** The within-level variables as they are written. */
    List<Scope.Element> elements() {
        return within.values().stream().map(Statement::left).toList();
    }

    /** A variable's residual SD, if it is written as a single name and not as a formula. */
    Optional<Scope.Element> nameOfSd(String variable, boolean first) {
        return statement(first ? initial : within, variable)
                .or(() -> statement(outcomes, variable))
                .map(Statement::right)
                .flatMap(right -> right.syntax() instanceof Syntax.Call call
                                && call.function().equals("normal")
                                && call.arguments().get(call.arguments().size() - 1) instanceof Syntax.Name name
                        ? Optional.of(right.scope().element(name))
                        : Optional.empty());
    }

    /** The line of the equation that a variable follows at a position. */
    SourceLine place(Variable variable, int position) {
        return statement(variable.isInitialAt(position) ? initial : within, variable.name())
                .or(() -> statement(outcomes, variable.name()))
                .orElseThrow()
                .place();
    }

    private Variable variable(String name) {
        Equation equation = equation(statement(within, name).orElseThrow());
        Optional<Statement> first = statement(initial, name);
        if (first.isPresent() && equation.maximumLag() == 0) {
            throw first.get()
                    .place()
                    .error(name + " has no lag in its equation, so it needs no equation under 'initial'");
        }
        return new Variable(
                name,
                indicators.contains(name),
                statement(between, name).map(line -> between(name, line)).orElse(Expression.of(0)),
                equation,
                first.map(this::equation).orElse(null));
    }

    private Expression between(String name, Statement statement) {
        if (!indicators.contains(name)) {
            throw statement
                    .place()
                    .error(name
                            + " is not under 'indicators', and only indicators can have an equation under 'between'");
        } else if (statement.random()) {
            throw statement
                    .place()
                    .error(
                            "expected '=' under 'between'. For a residual, add a parameter that varies between"
                                    + " participants or timepoints. An outcome, with one value per participant, has no line under 'within'");
        }
        Expression value = Lowering.value(symbols, Level.WITHIN, statement.right(), "a between part");
        for (Expression leaf : value.leaves()) {
            if (leaf instanceof Expression.CovariateValue covariate
                    && symbols.covariates().get(covariate.index()).level() == Level.WITHIN) {
                throw statement
                        .place()
                        .error(symbols.covariates().get(covariate.index()).name()
                                + " has the level 'within', so it belongs in an equation under 'within'");
            }
        }
        return value;
    }

    private Equation equation(Statement statement) {
        Scope scope = statement.right().scope();
        Syntax right = statement.right().syntax();
        boolean normal = right instanceof Syntax.Call call && call.function().equals("normal");
        if (normal != statement.random()) {
            throw scope.error("expected 'variable ~ normal(mean, sd)', or 'variable = mean' for one without residual");
        } else if (!normal) {
            return Affine.equation(Lowering.mean(symbols, statement.right()), Expression.of(0));
        }
        List<Syntax> arguments = Arithmetic.arguments((Syntax.Call) right, "normal(mean, sd)", scope);
        Affine<Expression> mean = Lowering.mean(symbols, new Scope.Bound(arguments.get(0), scope));
        Scope.Bound formula = new Scope.Bound(arguments.get(1), scope);
        Expression sd = Lowering.value(symbols, Level.WITHIN, formula, "an SD");
        symbols.parameters().requireSd(sd, formula);
        return Affine.equation(mean, sd);
    }

    private List<String> listedIndicators(YamlNode node, Scope scope) {
        Set<String> names = new LinkedHashSet<>();
        for (Scope.Element element : scope.elements(node)) {
            if (outcomes.containsKey(element.flatName())) {
                continue;
            }
            requireWithin(element.flatName(), element.scope().place());
            if (!names.add(element.flatName())) {
                throw element.scope().error(element.flatName() + " is listed twice");
            }
        }
        return List.copyOf(names);
    }

    private List<String> impliedIndicators() {
        Set<String> names = new LinkedHashSet<>(between.keySet());
        within.keySet().stream().filter(NUMBERED_INDICATOR.asMatchPredicate()).forEach(names::add);
        names.removeAll(symbols.modelledCovariates().keySet());
        List<String> ordered = new ArrayList<>(names);
        if (ordered.stream().allMatch(NUMBERED_INDICATOR.asMatchPredicate())) {
            ordered.sort(Comparator.comparingInt(name -> Integer.parseInt(name.substring(1))));
        }
        return ordered;
    }

    private void requireWithin(String name, SourceLine place) {
        if (!within.containsKey(name)) {
            throw place.error(name + " has no equation under 'within'." + Spelling.hint(name, within.keySet()));
        }
    }

    private static Optional<Statement> statement(Map<String, Statement> section, String name) {
        return Optional.ofNullable(section.get(name));
    }

    private static Map<String, Statement> statements(List<YamlNode> lines, Scope outer) {
        Map<String, Statement> statements = new LinkedHashMap<>();
        for (YamlNode line : lines) {
            Scope.Bound whole = outer.bind(line);
            for (Scope.Bound copy : whole.scope().expand(whole.syntax())) {
                Scope scope = copy.scope();
                if (!(copy.syntax() instanceof Syntax.Infix infix
                        && List.of("=", "~").contains(infix.operator())
                        && infix.left() instanceof Syntax.Name)) {
                    throw scope.error("expected an equation such as 'y1 ~ normal(mean, sd)' or 'y1 = mean', each on a"
                            + " line that begins with '- ', not " + YamlNode.quote(line.text()));
                }
                for (Scope.Element element : scope.elements(infix.left())) {
                    Statement statement =
                            new Statement(element, infix.operator().equals("~"), new Scope.Bound(infix.right(), scope));
                    Statement earlier = statements.put(element.flatName(), statement);
                    if (earlier != null) {
                        throw scope.error("%s already has an equation here, on line %s"
                                .formatted(element.flatName(), earlier.place().line()));
                    }
                    ModelLimit.VARIABLES.check(statements.size(), scope.place());
                }
            }
        }
        return statements;
    }
}
