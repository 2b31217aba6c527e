/** Gives each row of a table its occasion, from indices, dates, time stamps or days and beeps. */
@NullMarked
package org.dsembench.harness.dataset.time;

import org.jspecify.annotations.NullMarked;
