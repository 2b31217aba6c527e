/** Text, tables, files and the machine. Nothing here or beneath knows of DSEMs. */
@NullMarked
package org.dsembench.harness.io;

import org.jspecify.annotations.NullMarked;
