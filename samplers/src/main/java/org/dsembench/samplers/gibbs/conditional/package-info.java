/** The generated kernels that evaluate the full conditionals of a Gibbs sampler, and the memory in which a chain runs them. */
@NullMarked
package org.dsembench.samplers.gibbs.conditional;

import org.jspecify.annotations.NullMarked;
