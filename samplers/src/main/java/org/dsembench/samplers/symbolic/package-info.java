/** A model and its data as graph nodes, with one participant per lane. Internal: every sampler's kernels start here. */
@NullMarked
package org.dsembench.samplers.symbolic;

import org.jspecify.annotations.NullMarked;
