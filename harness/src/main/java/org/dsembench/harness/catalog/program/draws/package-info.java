/** Reads MCMC draws that other programs wrote. */
@NullMarked
package org.dsembench.harness.catalog.program.draws;

import org.jspecify.annotations.NullMarked;
