/** Turns a descriptor's parameters, covariates, equations and correlations into the samplers' model. */
@NullMarked
package org.dsembench.harness.model.lower;

import org.jspecify.annotations.NullMarked;
