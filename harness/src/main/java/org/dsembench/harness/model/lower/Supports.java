package org.dsembench.harness.model.lower;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.harness.model.prior.DefaultPriors;
import org.dsembench.harness.model.prior.FactorSigns;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;

/**
 * Restricts each parameter whose prior is left out to the values that its use allows. That does not depend on the data.
 * The methods replace elements of the list of parameters that they are given.
 */
final class Supports {
    private static final Prior POSITIVE = DefaultPriors.placeholder(0, Double.POSITIVE_INFINITY);
    private static final Prior NEGATIVE = DefaultPriors.placeholder(Double.NEGATIVE_INFINITY, 0);
    private static final Prior ANY_CORRELATION = new Prior.Beta(1, 1, -1, 1);

    private Supports() {}

    /** Makes the parameters of an SD positive, except for those under exp. */
    static void restrictToSd(Expression sd, List<DeclaredParameter> parameters) {
        restrictLeaves(sd, Expression.Transform.EXP, POSITIVE, parameters);
    }

    /** Makes the parameters of a correlation uniform between −1 and 1, except for those under tanh. */
    static void restrictToCorrelation(Expression correlation, List<DeclaredParameter> parameters) {
        restrictLeaves(correlation, Expression.Transform.TANH, ANY_CORRELATION, parameters);
    }

    /** Makes the SDs of random effects positive. */
    static void restrictDeviationSds(List<DeclaredParameter> parameters) {
        indices(parameters, declared -> declared.kind() == DeclaredParameter.Kind.SD)
                .forEach(k -> restrict(k, POSITIVE, parameters));
    }

    /** Makes one loading of each factor positive if nothing else fixes its sign, or negative if its true value is. */
    static Model fixFactorSigns(Model model, List<DeclaredParameter> parameters) {
        for (int k : FactorSigns.loadingsToRestrict(model, indices(parameters, DeclaredParameter::priorLeftOut))) {
            restrict(k, parameters.get(k).truth() < 0 ? NEGATIVE : POSITIVE, parameters);
        }
        return model.withParameters(
                parameters.stream().map(DeclaredParameter::parameter).toList());
    }

    /** Throws if the data could not give some left-out prior its scale. */
    static void requireUnits(Model model, List<DeclaredParameter> parameters) {
        for (int k : defaultPriors(model, parameters).withoutUnits()) {
            throw parameters
                    .get(k)
                    .place()
                    .error(("'%s' needs a 'prior', because its use does not show its scale. That happens in a divisor,"
                                    + " under log, and in a product of parameters that have no other use")
                            .formatted(parameters.get(k).parameter().name()));
        }
    }

    static DefaultPriors defaultPriors(Model model, List<DeclaredParameter> parameters) {
        return new DefaultPriors(
                model,
                indices(parameters, DeclaredParameter::priorLeftOut),
                indices(parameters, declared -> declared.kind() == DeclaredParameter.Kind.PARTIAL_CORRELATION));
    }

    private static void restrictLeaves(
            Expression formula, Expression.Transform link, Prior support, List<DeclaredParameter> parameters) {
        if (formula instanceof Expression.ParameterValue parameter && parameter.index() < parameters.size()) {
            restrict(parameter.index(), support, parameters);
        } else if (formula instanceof Expression.Call call && call.transform() != link) {
            restrictLeaves(call.argument(), link, support, parameters);
        } else if (formula instanceof Expression.Binary binary) {
            restrictLeaves(binary.left(), link, support, parameters);
            restrictLeaves(binary.right(), link, support, parameters);
        }
    }

    private static void restrict(int index, Prior support, List<DeclaredParameter> parameters) {
        DeclaredParameter declared = parameters.get(index);
        String name = declared.parameter().name();
        if (!declared.priorLeftOut()) {
            return;
        } else if (declared.truth() < support.lower() || declared.truth() > support.upper()) {
            throw declared.place()
                    .error("the true value %s of %s is impossible for %s"
                            .formatted(
                                    SyntaxText.number(declared.truth()),
                                    name,
                                    support.equals(POSITIVE) ? "an SD" : "a correlation"));
        }
        parameters.set(
                index,
                new DeclaredParameter(
                        new Parameter(name, support),
                        declared.kind(),
                        declared.truth(),
                        declared.place(),
                        !support.equals(ANY_CORRELATION)));
    }

    private static Set<Integer> indices(List<DeclaredParameter> parameters, Predicate<DeclaredParameter> test) {
        return IntStream.range(0, parameters.size())
                .filter(k -> test.test(parameters.get(k)))
                .boxed()
                .collect(Collectors.toUnmodifiableSet());
    }
}
