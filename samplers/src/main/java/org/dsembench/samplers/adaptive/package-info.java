/** Our two samplers. Both work in the coordinates that warm-up learns. */
@NullMarked
package org.dsembench.samplers.adaptive;

import org.jspecify.annotations.NullMarked;
