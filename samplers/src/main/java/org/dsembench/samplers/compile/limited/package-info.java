/** What ordinal, binary and censored responses add to a generated density. */
@NullMarked
package org.dsembench.samplers.compile.limited;

import org.jspecify.annotations.NullMarked;
