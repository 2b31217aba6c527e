/** The no-U-turn sampler as Stan runs it, in parts that other samplers can reuse. */
@NullMarked
package org.dsembench.samplers.nuts;

import org.jspecify.annotations.NullMarked;
