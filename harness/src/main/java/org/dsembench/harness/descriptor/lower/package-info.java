/** Turns a descriptor's parameters, covariates, equations and correlations into the samplers' model. */
@NullMarked
package org.dsembench.harness.descriptor.lower;

import org.jspecify.annotations.NullMarked;
