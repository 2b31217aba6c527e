/** Metropolis-within-Gibbs as JAGS runs it: one scalar at a time, exactly where it can be and by slice sampling else. */
@NullMarked
package org.dsembench.samplers.gibbs;

import org.jspecify.annotations.NullMarked;
