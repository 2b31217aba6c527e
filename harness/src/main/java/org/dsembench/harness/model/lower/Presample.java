package org.dsembench.harness.model.lower;

import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.model.Expression;

/** The normal distribution of the values before the start of a series, as formulas. Lags count back from the start. */
interface Presample {
    Expression mean(LaggedVariable value);

    Expression covariance(LaggedVariable a, LaggedVariable b);
}
