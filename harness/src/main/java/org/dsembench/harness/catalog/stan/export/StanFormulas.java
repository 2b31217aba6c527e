package org.dsembench.harness.catalog.stan.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/**
 * Writes formulas for the loop over participants ({@code $i}) and their occasions ({@code $t}, or {@code $r} as a row of the
 * data). A function that does not change with time gets a name and is computed once, ahead of the loop. So does any long
 * part, because a formula whose parts are shared would otherwise grow exponentially.
 */
final class StanFormulas {
    private static final int LONGEST_PART = 120;

    private final Model model;
    private final int lastPosition;
    private final StanNames names;
    private final StanPopulation population;
    private final List<String> covariates = new ArrayList<>();
    private final Map<Level, List<String>> effects = new EnumMap<>(Level.class);
    private final Map<Level, List<String>> deviates = new EnumMap<>(Level.class);
    private final Map<Reach, Map<String, Local>> locals = new EnumMap<>(Reach.class);
    private final IdentityHashMap<Expression, Code> written = new IdentityHashMap<>();
    private int parts;

    /** What a formula changes with, and so where it can be computed. */
    enum Reach {
        POPULATION,
        PERSON,
        OCCASION
    }

    private enum Binding {
        SUM,
        PRODUCT,
        ATOM
    }

    /** @param costly whether it calls a function */
    private record Code(String text, Binding binding, Reach reach, boolean costly) {
        String within(Binding needed) {
            return binding.compareTo(needed) < 0 ? "(" + text + ")" : text;
        }
    }

    private record Local(String name, String declaration) {}

    StanFormulas(SeriesEquations series, StanNames names, StanPopulation population) {
        model = series.model();
        lastPosition = series.lastPosition();
        this.names = names;
        this.population = population;
        model.covariates()
                .forEach(covariate ->
                        covariates.add(names.claim((covariate.isComputed() ? "x " : "") + covariate.name())));
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            boolean byTime = level == Level.TIME;
            deviates.put(level, claimAll(level, byTime ? "z_time_" : "z_", ""));
            effects.put(level, claimAll(level, "", byTime ? "_t" : "_i"));
        }
        Arrays.stream(Reach.values()).forEach(reach -> locals.put(reach, new LinkedHashMap<>()));
    }

    /** A number that Stan reads back exactly, in a program or in its data. */
    static String number(double value) {
        if (!Double.isFinite(value)) {
            throw new Inexpressible("a formula has the value " + value);
        }
        // A whole number must fit in Stan's int.
        return Math.abs(value) < 1e9 ? Numbers.exact(value) : Double.toString(value);
    }

    List<String> covariates() {
        return covariates;
    }

    List<String> deviates(Level level) {
        return deviates.getOrDefault(level, List.of());
    }

    /** Declares each participant's effects. It must come before any formula of the loop. */
    void definePersonEffects() {
        for (int e = 0; e < model.personEffects().size(); e++) {
            String name = effect(Level.PERSON, e);
            String value = code(definition(Level.PERSON, e)).text;
            localsOf(Reach.PERSON).put(name, new Local(name, "real " + name + " = " + value + ";"));
        }
    }

    /** Declares a vector for each timepoint effect, and returns the statements that fill them in. */
    List<String> defineTimeEffects() {
        List<String> lines = new ArrayList<>();
        for (int e = 0; e < model.timeEffects().size(); e++) {
            String name = effect(Level.TIME, e);
            localsOf(Reach.POPULATION).put(name, new Local(name, "vector[$T] " + name + ";"));
            lines.add("for ($t in 1:$T) " + name + "[$t] = " + inFull(definition(Level.TIME, e)) + ";");
        }
        return lines;
    }

    /** The declarations that have been needed so far, each after those that it uses. */
    List<String> declarations(Reach reach) {
        return localsOf(reach).values().stream().map(Local::declaration).toList();
    }

    /** A formula within the loop over occasions. It must be written inside {@link #block} or {@link #byPosition}. */
    String of(Expression formula) {
        return hoisted(code(formula), Reach.OCCASION).text;
    }

    /** An intercept plus coefficients times values. */
    String linear(Expression intercept, List<Equation.Term> terms, Function<Equation.Term, String> value) {
        Code sum = hoisted(code(intercept), Reach.OCCASION);
        for (Equation.Term term : terms) {
            Code variable = new Code(value.apply(term), Binding.ATOM, Reach.OCCASION, false);
            Code product = term.coefficient().is(1)
                    ? variable
                    : combine(
                            Expression.Operator.MULTIPLY, hoisted(code(term.coefficient()), Reach.OCCASION), variable);
            sum = sum.text.equals("0") ? product : combine(Expression.Operator.ADD, sum, product);
        }
        return sum.text;
    }

    /** A formula that relies on no declaration of the loop. */
    String inFull(Expression formula) {
        return unnamed(formula).text;
    }

    Reach reach(Stream<Expression> formulas) {
        return formulas.flatMap(formula -> formula.leaves().stream())
                .map(leaf -> leaf(leaf).reach)
                .reduce(Reach.POPULATION, StanFormulas::wider);
    }

    /** Gives a value a name, once, as far out as its reach allows. */
    String declare(String type, String preferredName, String value, Reach reach) {
        return localsOf(reach)
                .computeIfAbsent(value, unused -> {
                    String name = names.claim(preferredName.isEmpty() ? "part_" + ++parts : preferredName);
                    return new Local(name, type + " " + name + " = " + value + ";");
                })
                .name();
    }

    /** Some statements of the loop, in braces with their declarations if they need any. */
    List<String> block(Supplier<List<String>> statements) {
        List<String> lines = statements.get();
        List<String> declared = declarations(Reach.OCCASION);
        localsOf(Reach.OCCASION).clear();
        written.values().removeIf(code -> code.reach == Reach.OCCASION);
        return declared.isEmpty()
                ? lines
                : braced("", Stream.concat(declared.stream(), lines.stream()).toList());
    }

    /** The statements for each position in a series, in one branch for each stretch in which they are the same. */
    List<String> byPosition(IntFunction<List<String>> statements) {
        List<String> lines = new ArrayList<>();
        List<String> current = block(() -> statements.apply(0));
        for (int position = 1; position <= lastPosition; position++) {
            int at = position;
            List<String> next = block(() -> statements.apply(at));
            if (!next.equals(current)) {
                lines.add((lines.isEmpty() ? "" : "} else ") + "if ($position[$t] < " + position + ") {");
                lines.addAll(current);
                current = next;
            }
        }
        if (lines.isEmpty()) {
            return current;
        }
        lines.addAll(braced("} else ", current));
        return lines;
    }

    /** Lines in braces, after a head such as "if (x) ". */
    static List<String> braced(String head, List<String> body) {
        return Stream.of(List.of(head + "{"), body, List.of("}"))
                .flatMap(List::stream)
                .toList();
    }

    private List<String> claimAll(Level level, String before, String after) {
        return model.effects(level).stream()
                .map(effect -> names.claim(before + effect.name() + after))
                .toList();
    }

    private Map<String, Local> localsOf(Reach reach) {
        return Objects.requireNonNull(locals.get(reach));
    }

    private String effect(Level level, int index) {
        return effects.getOrDefault(level, List.of()).get(index);
    }

    private Expression definition(Level level, int index) {
        Effect effect = model.effects(level).get(index);
        return effect.location().plus(effect.scale().times(new Expression.Deviate(level, index)));
    }

    private Code code(Expression formula) {
        Code code = written.get(formula);
        if (code == null) {
            code = write(formula, part -> {
                Code inner = code(part);
                return inner.text.length() > LONGEST_PART ? named(inner) : inner;
            });
            written.put(formula, code);
        }
        return code;
    }

    private Code unnamed(Expression formula) {
        Code code = write(formula, this::unnamed);
        return new Code(code.text, code.binding, code.reach, false);
    }

    private Code write(Expression formula, Function<Expression, Code> parts) {
        if (formula instanceof Expression.Constant constant) {
            return new Code(
                    number(constant.value()),
                    constant.value() < 0 ? Binding.PRODUCT : Binding.ATOM,
                    Reach.POPULATION,
                    false);
        } else if (formula instanceof Expression.Call call) {
            return call(call.transform().name().toLowerCase(Locale.ROOT), parts.apply(call.argument()));
        } else if (formula instanceof Expression.Binary binary) {
            Code left = parts.apply(binary.left());
            Code right = parts.apply(binary.right());
            Reach reach = wider(left.reach, right.reach);
            return combine(binary.operator(), hoisted(left, reach), hoisted(right, reach));
        }
        return leaf(formula);
    }

    private static Code call(String function, Code argument) {
        if (!Set.of("exp", "log", "sqrt", "tanh").contains(function)) {
            throw new Inexpressible("the function " + function + " cannot be written in Stan yet");
        }
        return new Code(function + "(" + argument.text + ")", Binding.ATOM, argument.reach, true);
    }

    private static Code combine(Expression.Operator operator, Code left, Code right) {
        boolean negative = right.text.startsWith("-") && right.binding == Binding.PRODUCT;
        String text = switch (operator) {
            case ADD ->
                left.text + (negative ? " - " + right.text.substring(1) : " + " + right.within(Binding.PRODUCT));
            case SUBTRACT ->
                (left.text.equals("0") ? "-" : left.text + " - ")
                        + right.within(negative ? Binding.ATOM : Binding.PRODUCT);
            case MULTIPLY -> left.within(Binding.PRODUCT) + " * " + right.within(Binding.ATOM);
            case DIVIDE -> left.within(Binding.PRODUCT) + " / " + right.within(Binding.ATOM);
        };
        boolean sum = operator == Expression.Operator.ADD
                || (operator == Expression.Operator.SUBTRACT && !left.text.equals("0"));
        return new Code(
                text, sum ? Binding.SUM : Binding.PRODUCT, wider(left.reach, right.reach), left.costly || right.costly);
    }

    private Code leaf(Expression leaf) {
        if (leaf instanceof Expression.ParameterValue parameter) {
            return new Code(population.parameter(parameter.index()), Binding.ATOM, Reach.POPULATION, false);
        } else if (leaf instanceof Expression.CovariateValue x) {
            return element(
                    covariates.get(x.index()), model.covariates().get(x.index()).level());
        } else if (leaf instanceof Expression.Deviate z) {
            return element(deviates(z.level()).get(z.index()), z.level());
        } else if (leaf instanceof Expression.EffectValue effect) {
            String name = effect(effect.level(), effect.index());
            return effect.level() == Level.PERSON
                    ? new Code(name, Binding.ATOM, Reach.PERSON, false)
                    : element(name, Level.TIME);
        }
        throw new Inexpressible(leaf + " cannot be written in Stan yet");
    }

    private static Code element(String vector, Level level) {
        String index = switch (level) {
            case PERSON -> "[$i]";
            case TIME -> "[$t]";
            case WITHIN -> "[$r]";
        };
        return new Code(vector + index, Binding.ATOM, level == Level.PERSON ? Reach.PERSON : Reach.OCCASION, false);
    }

    private Code hoisted(Code code, Reach context) {
        return code.costly && context == Reach.OCCASION && code.reach != context ? named(code) : code;
    }

    /** A function of one name, such as tanh(phi_i), is called tanh_phi_i. */
    private Code named(Code code) {
        String preferredName = code.text.matches("\\w+\\(\\w+(\\[[\\d, ]+])?\\)") ? code.text : "";
        return new Code(declare("real", preferredName, code.text, code.reach), Binding.ATOM, code.reach, false);
    }

    private static Reach wider(Reach a, Reach b) {
        return a.compareTo(b) > 0 ? a : b;
    }
}
