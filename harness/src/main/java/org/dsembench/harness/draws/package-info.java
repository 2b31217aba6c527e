/** Reads MCMC draws that other programs wrote. */
@NullMarked
package org.dsembench.harness.draws;

import org.jspecify.annotations.NullMarked;
