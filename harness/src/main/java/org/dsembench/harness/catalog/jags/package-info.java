/** The paper's Gibbs sampler in JAGS, as a sampler. */
@NullMarked
package org.dsembench.harness.catalog.jags;

import org.jspecify.annotations.NullMarked;
