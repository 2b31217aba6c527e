/** The small interface between a sampler and whatever runs it. */
@NullMarked
package org.dsembench.samplers;

import org.jspecify.annotations.NullMarked;
