/** Whether a run found the same posterior as a reference or another sampler. */
@NullMarked
package org.dsembench.harness.analysis.verdict;

import org.jspecify.annotations.NullMarked;
