/** The samplers nuts-adaptive and gibbs-blocked. Both work in coordinates that they learn during warm-up. */
@NullMarked
package org.dsembench.samplers.adaptive;

import org.jspecify.annotations.NullMarked;
