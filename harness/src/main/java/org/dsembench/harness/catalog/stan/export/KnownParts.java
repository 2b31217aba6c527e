package org.dsembench.harness.catalog.stan.export;

import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.dsembench.samplers.BuiltInSamplers;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Variable;

/**
 * Refuses a model that uses any part which this package does not write, so that a part added to the library can never be
 * dropped in silence. A part is unused while it has the value that the first release's constructor gives it.
 */
final class KnownParts {
    private KnownParts() {}

    static void require(Model m) {
        if (m.hasLimitedResponses()) {
            throw new Inexpressible(
                    "ordinal, binary and censored responses cannot be written in Stan yet; fit them with "
                            + BuiltInSamplers.recommended());
        }
        compare(
                "the model",
                m,
                new Model(
                        m.parameters(),
                        m.personEffects(),
                        m.timeEffects(),
                        m.covariates(),
                        m.variables(),
                        m.correlations(),
                        m.reported()));
        for (Variable v : m.variables()) {
            // A stationary start is ordinary equations, and an outcome an ordinary indicator.
            compare(
                    v.name(),
                    v,
                    new Variable(v.name(), v.observed(), v.between(), v.equation(), v.initial()),
                    "stationary",
                    "outcome");
            Stream.concat(Stream.of(v.equation()), Stream.ofNullable(v.initial()))
                    .forEach(e -> compare(v.name(), e, new Equation(e.intercept(), e.terms(), e.sd())));
        }
        m.parameters().forEach(p -> compare(p.name(), p, new Parameter(p.name(), p.prior())));
        // The data hold a computed covariate's values like any other's.
        m.covariates().forEach(c -> compare(c.name(), c, new Covariate(c.name(), c.level()), "formula"));
        Stream.concat(m.personEffects().stream(), m.timeEffects().stream())
                .forEach(e -> compare(e.name(), e, new Effect(e.name(), e.location(), e.scale())));
        m.correlations()
                .forEach(c ->
                        compare("a correlation", c, new Correlation(c.first(), c.second(), c.value(), c.initial())));
    }

    /** Throws unless the two records are alike in all components but the named ones, which are written too. */
    static void compare(String owner, Record given, Record plain, String... written) {
        for (RecordComponent part : given.getClass().getRecordComponents()) {
            try {
                if (!List.of(written).contains(part.getName())
                        && !Objects.equals(
                                part.getAccessor().invoke(given),
                                part.getAccessor().invoke(plain))) {
                    throw new Inexpressible(
                            owner + " has '" + part.getName() + "', which cannot be written in Stan yet");
                }
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException("cannot read " + part, e);
            }
        }
    }
}
