/**
 * Writes a model as a Stan program. It works from the model's statement alone and shares only the linear form {@code
 * Affine} with the kernels, so that Stan's density is an independent check of ours.
 */
@NullMarked
package org.dsembench.harness.catalog.stan.export;

import org.jspecify.annotations.NullMarked;
