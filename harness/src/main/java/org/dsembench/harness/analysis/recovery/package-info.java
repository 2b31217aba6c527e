/** How well the runs recover the true values: bias, coverage and power. */
@NullMarked
package org.dsembench.harness.analysis.recovery;

import org.jspecify.annotations.NullMarked;
