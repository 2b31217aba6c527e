/** NUTS in Stan, as a sampler. */
@NullMarked
package org.dsembench.harness.catalog.stan;

import org.jspecify.annotations.NullMarked;
