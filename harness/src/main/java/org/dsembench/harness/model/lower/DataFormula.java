package org.dsembench.harness.model.lower;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Arithmetic;
import org.dsembench.harness.model.formula.LaggedName;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.Syntax;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.jspecify.annotations.Nullable;

/** A formula of the occasion {@code t} and of covariates at any lags. It becomes a covariate of its own. */
final class DataFormula implements Covariate.Formula {
    private static final String OCCASION = "t";

    private final Scope.Bound formula;
    private final String text;
    private final SeriesStart start;
    private final Map<String, Integer> columns = new HashMap<>();
    private final Set<Covariate.Input> inputs = new LinkedHashSet<>();
    private final Set<Level> levels = EnumSet.noneOf(Level.class);
    private boolean readsOccasion;

    private DataFormula(Scope.Bound formula, Symbols symbols) {
        start = symbols.start();
        this.formula = formula;
        text = SyntaxText.of(formula);
    }

    /** The formula as a covariate, unless it reads no data. */
    static Optional<Covariate> of(Scope.Bound formula, Symbols symbols) {
        DataFormula data = new DataFormula(formula, symbols);
        data.findInputs(formula.syntax(), formula.scope(), symbols);
        if (data.levels.isEmpty()) {
            return Optional.empty();
        }
        // One trial shows a misspelt function before any data are read.
        data.evaluate(input -> 1, 0);
        return Optional.of(new Covariate(
                data.text, data.levels.size() == 1 ? data.levels.iterator().next() : Level.WITHIN, data));
    }

    /**
     * Whether the call is an {@code if} or a {@code cycle} whose choice depends only on design factors and loop
     * indices, and not on data.
     */
    static boolean isFixedChoice(Syntax.Call call, Scope scope, Symbols symbols) {
        if (!List.of("if", "cycle").contains(call.function())) {
            return false;
        }
        DataFormula test = new DataFormula(new Scope.Bound(call.arguments().get(0), scope), symbols);
        test.findInputs(call.arguments().get(0), scope, symbols);
        return test.levels.isEmpty();
    }

    static boolean isOccasion(Scope.Element element) {
        return element.name().equals(OCCASION);
    }

    /** The covariate and the lag, if this formula is no more than {@code lag(x, n)}. */
    Optional<Covariate.Input> plainLag() {
        return LaggedName.of(formula.syntax(), formula.scope())
                .flatMap(unused ->
                        inputs.stream().filter(input -> input.lag() > 0).findFirst());
    }

    int longestLag() {
        return inputs.stream().mapToInt(Covariate.Input::lag).max().orElse(0);
    }

    @Override
    public Covariate.Values on(Dataset data) {
        Covariate.Values computed = (person, t) -> value(data, person, t);
        int lag = longestLag();
        if (lag == 0) {
            return computed;
        }
        Covariate.Values predicted =
                plainLag().map(input -> predicted(data, input)).orElseGet(() -> personMeans(data));
        return (person, t) -> data.position(t) < lag
                        && (data.followsBreak(t) ? start.afterBreak() : start.atStart()).predictsCovariates()
                ? predicted.at(person, t)
                : computed.at(person, t);
    }

    /** The expected value of a lagged covariate that lies before the start of its series. */
    private static Covariate.Values predicted(Dataset data, Covariate.Input input) {
        CovariateHistory history =
                new CovariateHistory(data, (person, t) -> data.covariate(person, t, input.covariate()), input.lag());
        return (person, t) -> history.beforeStart(person, t, input.lag() - data.position(t));
    }

    /** Each person's mean of this formula over the occasions on which it reads nothing unseen, or else its first value. */
    private Covariate.Values personMeans(Dataset data) {
        Map<Integer, Double> means = new HashMap<>();
        int lag = longestLag();
        return (person, occasion) -> means.computeIfAbsent(
                person,
                unused -> IntStream.range(0, data.occasions())
                        .filter(t -> data.position(t) >= lag
                                && (data.length(person) == 0 || data.responsesAt(person, t) > 0))
                        .mapToDouble(t -> value(data, person, t))
                        .average()
                        .orElseGet(() -> value(data, person, occasion)));
    }

    private Covariate.Input input(int column, int lag) {
        return new Covariate.Input(
                column, lag, start.atStart() != SeriesStart.Past.ZERO, start.afterBreak() != SeriesStart.Past.ZERO);
    }

    private double value(Dataset data, int person, int occasion) {
        double value = evaluate(
                input -> {
                    OptionalInt source = input.source(data, occasion);
                    return source.isEmpty() ? 0 : data.covariate(person, source.getAsInt(), input.covariate());
                },
                occasion);
        if (!Double.isFinite(value)) {
            throw formula.scope()
                    .error("%s is %s for participant %s on occasion %s; expected a finite number"
                            .formatted(YamlNode.quote(text), value, person + 1, occasion + 1));
        }
        return value;
    }

    @Override
    public Set<Covariate.Input> inputs() {
        return Collections.unmodifiableSet(inputs);
    }

    @Override
    public boolean readsOccasion() {
        return readsOccasion;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DataFormula same && text.equals(same.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    private double evaluate(ToDoubleFunction<Covariate.Input> values, int occasion) {
        return formula.scope()
                .extended((syntax, scope) -> LaggedName.of(syntax, scope)
                        .map(name -> {
                            Integer column = columns.get(name.element().flatName());
                            if (column != null) {
                                return OptionalDouble.of(values.applyAsDouble(input(column, name.lag())));
                            }
                            return isOccasion(name.element())
                                    ? OptionalDouble.of(occasion + 1)
                                    : OptionalDouble.empty();
                        })
                        .orElse(OptionalDouble.empty()))
                .number(formula.syntax());
    }

    private void findInputs(Syntax syntax, Scope scope, Symbols symbols) {
        scope.spend(1);
        Optional<LaggedName> name = LaggedName.of(syntax, scope);
        if (name.isPresent()) {
            if (scope.lookUp(syntax).isEmpty()) {
                addInput(name.get(), symbols);
            }
        } else if (syntax instanceof Syntax.Infix infix) {
            findInputs(infix.left(), scope, symbols);
            findInputs(infix.right(), scope, symbols);
        } else if (syntax instanceof Syntax.Call call && isFixedChoice(call, scope, symbols)) {
            findInputs(Arithmetic.choice(call, scope), scope, symbols);
        } else if (syntax instanceof Syntax.Call call) {
            call.arguments().stream()
                    .flatMap(argument -> scope.expand(argument).stream())
                    .forEach(argument -> findInputs(argument.syntax(), argument.scope(), symbols));
        }
    }

    private void addInput(LaggedName name, Symbols symbols) {
        Scope.Element element = name.element();
        symbols.refuseModelledCovariate(element.flatName(), YamlNode.quote(text), element.scope());
        int column = symbols.covariates().stream()
                .map(covariate -> covariate.isComputed() ? "" : covariate.name())
                .toList()
                .indexOf(element.flatName());
        Level level = column < 0 ? Level.TIME : symbols.covariates().get(column).level();
        if (name.lag() > 0 && (column < 0 || level == Level.PERSON)) {
            throw element.scope()
                    .error("lag() takes a within-level variable, or a covariate that changes with time, which "
                            + YamlNode.quote(element.name()) + " is not");
        } else if (column >= 0) {
            columns.put(element.flatName(), column);
            inputs.add(input(column, name.lag()));
            levels.add(level);
        } else if (symbols.isTaken(element)) {
            throw element.scope()
                    .error("%s can use only numbers, t and covariates, not %s. %s"
                            .formatted(
                                    YamlNode.quote(text),
                                    element.name(),
                                    text.contains("sin(") || text.contains("cos(")
                                            ? "For a cycle with an unknown phase, write a * sin(...) + b * cos(...)"
                                            : "The functions that can take a parameter are exp, log, sqrt and tanh"));
        } else if (isOccasion(element)) {
            readsOccasion = true;
            levels.add(level);
        }
    }
}
