/** Tests that a sampler targets the right posterior: agreement on fixed data, and simulation-based calibration. */
@NullMarked
package org.dsembench.harness.check;

import org.jspecify.annotations.NullMarked;
