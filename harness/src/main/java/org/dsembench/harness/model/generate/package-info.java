/** Simulates datasets from a descriptor's model. */
@NullMarked
package org.dsembench.harness.model.generate;

import org.jspecify.annotations.NullMarked;
