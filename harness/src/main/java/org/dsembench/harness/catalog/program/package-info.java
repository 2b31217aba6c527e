/** Runs another program as a sampler. */
@NullMarked
package org.dsembench.harness.catalog.program;

import org.jspecify.annotations.NullMarked;
