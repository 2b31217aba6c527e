/** The command line. Results go to standard output; progress, warnings and errors go to standard error. */
@NullMarked
package org.dsembench.harness.cli;

import org.jspecify.annotations.NullMarked;
