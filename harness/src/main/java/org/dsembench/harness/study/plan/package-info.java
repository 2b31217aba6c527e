/** Turns a request into the runs to make, and forecasts their cost. */
@NullMarked
package org.dsembench.harness.study.plan;

import org.jspecify.annotations.NullMarked;
