/** Samplers that run in another process: any program that the user registers, and Stan and JAGS. */
@NullMarked
package org.dsembench.harness.external;

import org.jspecify.annotations.NullMarked;
