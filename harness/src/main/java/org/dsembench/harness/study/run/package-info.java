/** Makes planned runs on the clock, whatever their data come from. */
@NullMarked
package org.dsembench.harness.study.run;

import org.jspecify.annotations.NullMarked;
