/** Simulates datasets from a descriptor's model. */
@NullMarked
package org.dsembench.harness.generate;

import org.jspecify.annotations.NullMarked;
