/** Fits one dataset: samples it, derives what users read from the draws, and warns of what they should not trust. */
@NullMarked
package org.dsembench.harness.tools.fit;

import org.jspecify.annotations.NullMarked;
