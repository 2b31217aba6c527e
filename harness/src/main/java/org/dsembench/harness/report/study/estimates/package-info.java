/** The part of a study's report that is about its estimates: bias, coverage and power. */
@NullMarked
package org.dsembench.harness.report.study.estimates;

import org.jspecify.annotations.NullMarked;
