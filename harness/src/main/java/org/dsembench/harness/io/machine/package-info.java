/** What this process runs on. */
@NullMarked
package org.dsembench.harness.io.machine;

import org.jspecify.annotations.NullMarked;
