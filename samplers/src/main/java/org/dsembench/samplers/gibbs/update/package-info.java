/** The steps of a Gibbs sweep: exact draws, slice sampling and Metropolis steps, each for one chain. */
@NullMarked
package org.dsembench.samplers.gibbs.update;

import org.jspecify.annotations.NullMarked;
