/** The work of {@code compare}: which of several fits to the same data predicts a new person best. */
@NullMarked
package org.dsembench.harness.tools.compare;

import org.jspecify.annotations.NullMarked;
