/** The posterior densities of a model, with the latent states integrated out or not, and their gradients. */
@NullMarked
package org.dsembench.samplers.density;

import org.jspecify.annotations.NullMarked;
