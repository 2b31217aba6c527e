/** Posterior summaries and convergence diagnostics (Vehtari et al. 2021), equal to those of R's posterior 1.4.0. */
@NullMarked
package org.dsembench.samplers.diagnostics;

import org.jspecify.annotations.NullMarked;
