/** Formulas and the Kalman smoother, computed for many posterior draws at once, to summarise a finished run. */
@NullMarked
package org.dsembench.samplers.compile.draws;

import org.jspecify.annotations.NullMarked;
