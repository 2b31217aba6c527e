/** A study's stored runs, gathered by experiment, condition and sampler. The packages beneath draw conclusions from them. */
@NullMarked
package org.dsembench.harness.analysis;

import org.jspecify.annotations.NullMarked;
