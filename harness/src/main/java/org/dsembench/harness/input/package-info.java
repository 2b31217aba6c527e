/** What every reader of users' input shares. */
@NullMarked
package org.dsembench.harness.input;

import org.jspecify.annotations.NullMarked;
