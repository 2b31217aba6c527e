/** Reads and writes files whole, without destroying any that a command did not write. */
@NullMarked
package org.dsembench.harness.io.files;

import org.jspecify.annotations.NullMarked;
