/** Turns a fit into the descriptor of a power study. */
@NullMarked
package org.dsembench.harness.tools.power;

import org.jspecify.annotations.NullMarked;
