/** What one gradient or sweep costs each sampler, measured inside its own chains. */
@NullMarked
package org.dsembench.harness.tools.benchmark;

import org.jspecify.annotations.NullMarked;
