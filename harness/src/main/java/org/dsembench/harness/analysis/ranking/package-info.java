/** Which sampler is the most efficient, and by how much. */
@NullMarked
package org.dsembench.harness.analysis.ranking;

import org.jspecify.annotations.NullMarked;
