/** Tests a fit's one-step errors, and says what to change in the descriptor. {@link ResidualChecks} has the method. */
@NullMarked
package org.dsembench.harness.tools.fit.residuals;

import org.jspecify.annotations.NullMarked;
