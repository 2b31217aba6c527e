package org.dsembench.harness.model.descriptor;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Arithmetic;
import org.dsembench.harness.model.formula.LaggedName;
import org.dsembench.harness.model.formula.RandomFunctions;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.Syntax;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.harness.model.lower.Specification;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/** The {@code missingness} section: formulas for the length of each series, and for the chance that data are missing. */
public final class MissingRules {
    private static final String SKIPPED = "skipped";

    /** One participant's simulated values, complete, and what is already known to be missing. Occasions count from 0. */
    public interface Series {
        int person();

        double value(Expression formula, int occasion);

        /** A variable's value, including its between part. Before the first occasion it is the between part alone. */
        double variable(int variable, int occasion);

        /** Whether an indicator, given as a variable, is missing. */
        boolean isMissing(int variable, int occasion);

        /** Whether every response of an occasion is missing. */
        boolean isSkipped(int occasion);
    }

    private final Model model;
    private final List<String> covariates;
    private final Map<String, Expression> parameters;
    private final Map<String, Integer> variables = new HashMap<>();
    private final Optional<Scope.Bound> length;
    private final Optional<Scope.Bound> dropout;
    private final Optional<Scope.Bound> occasions;
    private final SortedMap<String, Scope.Bound> responses = new TreeMap<>();

    MissingRules(YamlNode.Section section, Scope scope, Specification specification) {
        section.only("length", "dropout", "occasions", "responses");
        model = specification.model();
        covariates = model.givenCovariates().stream().map(Covariate::name).toList();
        parameters = specification.participantValues();
        model.variables().forEach(variable -> variables.put(variable.name(), variables.size()));
        length = section.get("length").map(scope::bind);
        dropout = section.get("dropout").map(scope::bind);
        occasions = section.get("occasions").map(scope::bind);
        List<String> indicators = model.variables().stream()
                .filter(Variable::observed)
                .map(Variable::name)
                .toList();
        for (YamlNode.Entry entry : section.child("responses").entries()) {
            for (Scope.Element element : scope.elements(entry.key())) {
                for (String name : Families.members(element, indicators, "an indicator or an outcome")) {
                    if (responses.put(name, element.scope().bind(entry.value())) != null) {
                        throw element.scope().error("the chance that " + name + " is missing is given twice");
                    }
                }
            }
        }
        // N and T may be stand-ins here, so only the names are tried.
        tryFormulas(
                (syntax, inner) -> syntax instanceof Syntax.Call call && RandomFunctions.NAMES.contains(call.function())
                        ? call.arguments().stream().mapToDouble(inner::number).max()
                        : OptionalDouble.empty());
    }

    /** Evaluates each formula once on made-up values, so that its errors show before any data are simulated. */
    void tryFormulas(Scope.Extension draws) {
        formulas().values().forEach(formula -> evaluate(formula, new Trial(), 0, draws));
    }

    public boolean isEmpty() {
        return formulas().isEmpty();
    }

    /** How many of the design's occasions, {@code all}, a participant is asked to answer. */
    public int length(Series series, int all, RandomFunctions draws) {
        if (length.isEmpty()) {
            return all;
        }
        double value = evaluate(length.get(), series, 0, draws);
        if (Double.isNaN(value)) {
            throw length.get().scope().error("the length of participant " + (series.person() + 1) + " is not a number");
        }
        return (int) Math.max(1, Math.min(all, Math.round(value)));
    }

    /** Draws whether a participant leaves before answering on an occasion. No one does on the first. */
    public boolean dropsOut(Series series, int occasion, RandomFunctions draws) {
        return occasion > 0 && happens(dropout, series, occasion, draws);
    }

    public boolean skips(Series series, int occasion, RandomFunctions draws) {
        return happens(occasions, series, occasion, draws);
    }

    public boolean omits(String indicator, Series series, int occasion, RandomFunctions draws) {
        return happens(Optional.ofNullable(responses.get(indicator)), series, occasion, draws);
    }

    List<String> lines() {
        return formulas().entrySet().stream()
                .map(entry -> "missingness: " + entry.getKey() + " = " + SyntaxText.of(entry.getValue()))
                .toList();
    }

    private Map<String, Scope.Bound> formulas() {
        Map<String, Scope.Bound> all = new LinkedHashMap<>();
        length.ifPresent(formula -> all.put("length", formula));
        dropout.ifPresent(formula -> all.put("dropout", formula));
        occasions.ifPresent(formula -> all.put("occasions", formula));
        responses.forEach((name, formula) -> all.put("response " + name, formula));
        return all;
    }

    private boolean happens(Optional<Scope.Bound> rule, Series series, int occasion, RandomFunctions draws) {
        if (rule.isEmpty()) {
            return false;
        }
        double chance = evaluate(rule.get(), series, occasion, draws);
        if (!(chance >= 0 && chance <= 1)) {
            throw rule.get()
                    .scope()
                    .error(("the chance is %s for participant %s on occasion %s; expected a probability from 0 to 1,"
                                    + " such as logistic(...) gives")
                            .formatted(SyntaxText.number(chance), series.person() + 1, occasion + 1));
        }
        return draws.random().nextDouble() < chance;
    }

    private double evaluate(Scope.Bound formula, Series series, int occasion, Scope.Extension draws) {
        return formula.scope()
                .extended((syntax, scope) -> {
                    if (syntax instanceof Syntax.Call call && call.function().equals("last")) {
                        return OptionalDouble.of(
                                last(Arithmetic.named(call, "last(indicator)", scope), series, occasion));
                    }
                    return LaggedName.of(syntax, scope)
                            .map(name -> value(name, series, occasion - name.lag()))
                            .orElseGet(() -> draws.value(syntax, scope));
                })
                .number(formula.syntax());
    }

    /** The latest earlier response that is not missing. */
    private double last(Scope.Element indicator, Series series, int occasion) {
        Integer variable = variables.get(indicator.flatName());
        if (variable == null || !model.variables().get(variable).observed()) {
            throw indicator
                    .scope()
                    .error("last() takes an indicator, which " + YamlNode.quote(indicator.name()) + " is not");
        }
        int latest = occasion - 1;
        while (latest >= 0 && series.isMissing(variable, latest)) {
            latest--;
        }
        return series.variable(variable, latest);
    }

    private OptionalDouble value(LaggedName name, Series series, int occasion) {
        Scope.Element element = name.element();
        Integer variable = variables.get(element.flatName());
        Expression parameter = parameters.get(element.name());
        int covariate = covariates.indexOf(element.flatName());
        if (variable != null) {
            return OptionalDouble.of(series.variable(variable, occasion));
        } else if (parameter != null) {
            return OptionalDouble.of(series.value(parameter, 0));
        } else if (covariate >= 0) {
            return OptionalDouble.of(
                    occasion < 0 ? 0 : series.value(new Expression.CovariateValue(covariate), occasion));
        }
        return switch (element.name()) {
            case "t" -> OptionalDouble.of(occasion + 1);
            case "i" -> OptionalDouble.of(series.person() + 1);
            case SKIPPED -> OptionalDouble.of(occasion >= 0 && series.isSkipped(occasion) ? 1 : 0);
            case "pi", "inf" -> OptionalDouble.empty();
            default -> {
                List<String> valid = Stream.of(
                                variables.keySet(),
                                parameters.keySet(),
                                covariates,
                                element.scope().names(),
                                List.of("t", "i", SKIPPED))
                        .flatMap(Collection::stream)
                        .sorted()
                        .toList();
                throw element.scope()
                        .error(
                                "expected t, i, skipped, a variable, a covariate, a parameter or a design factor, not %s.%s"
                                        .formatted(
                                                YamlNode.quote(element.name()), Spelling.hint(element.name(), valid)));
            }
        };
    }

    private record Trial() implements Series {
        @Override
        public int person() {
            return 0;
        }

        @Override
        public double value(Expression formula, int occasion) {
            return 0.5;
        }

        @Override
        public double variable(int variable, int occasion) {
            return 0.5;
        }

        @Override
        public boolean isMissing(int variable, int occasion) {
            return false;
        }

        @Override
        public boolean isSkipped(int occasion) {
            return false;
        }
    }
}
