/** The parts of which the pages of studies, fits and checks are made. */
@NullMarked
package org.dsembench.harness.report.page;

import org.jspecify.annotations.NullMarked;
