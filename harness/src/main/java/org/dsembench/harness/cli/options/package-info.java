/** The options, logging and exit statuses that commands share. */
@NullMarked
package org.dsembench.harness.cli.options;

import org.jspecify.annotations.NullMarked;
