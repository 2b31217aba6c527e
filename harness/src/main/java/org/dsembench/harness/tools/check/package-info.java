/** Tests that a sampler targets the right posterior, by agreement on fixed data and by simulation-based calibration. */
@NullMarked
package org.dsembench.harness.tools.check;

import org.jspecify.annotations.NullMarked;
