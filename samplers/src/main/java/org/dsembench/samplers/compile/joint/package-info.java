/** The generated densities that have a coordinate for each latent state. */
@NullMarked
package org.dsembench.samplers.compile.joint;

import org.jspecify.annotations.NullMarked;
