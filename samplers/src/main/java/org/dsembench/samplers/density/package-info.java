/** A model's posterior as a density that a sampler can evaluate, with the latent states integrated out or not. */
@NullMarked
package org.dsembench.samplers.density;

import org.jspecify.annotations.NullMarked;
