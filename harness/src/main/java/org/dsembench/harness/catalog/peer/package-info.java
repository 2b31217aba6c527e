/** Lists the paper's samplers as Stan and JAGS run them. */
@NullMarked
package org.dsembench.harness.catalog.peer;

import org.jspecify.annotations.NullMarked;
