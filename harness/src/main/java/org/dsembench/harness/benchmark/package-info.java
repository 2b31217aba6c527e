/** What one gradient or sweep costs each sampler, measured inside its own chains. */
@NullMarked
package org.dsembench.harness.benchmark;

import org.jspecify.annotations.NullMarked;
