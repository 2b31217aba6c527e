/** Chooses the priors that a descriptor leaves out, from each parameter's use and the scale of the data. */
@NullMarked
package org.dsembench.harness.model.prior;

import org.jspecify.annotations.NullMarked;
