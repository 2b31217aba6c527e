/** Serves a posterior to the clients for Python and R, over a pair of pipes. */
@NullMarked
package org.dsembench.harness.catalog.program.bridge;

import org.jspecify.annotations.NullMarked;
