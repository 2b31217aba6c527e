/** What a paper reports of a fit besides its parameters: what each one means, and the standardised paths. */
@NullMarked
package org.dsembench.harness.tools.fit.estimates;

import org.jspecify.annotations.NullMarked;
