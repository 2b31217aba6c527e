/**
 * Our two samplers, and the change of variables that both learn during warm-up, under which the marginal posterior is
 * close to a standard normal. The change only affects speed: the samplers are exact however well it fits.
 */
@NullMarked
package org.dsembench.samplers.adaptive;

import org.jspecify.annotations.NullMarked;
