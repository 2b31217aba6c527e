/** Tables, figures and pages, derived from a study's stored runs or from a fit. */
@NullMarked
package org.dsembench.harness.report;

import org.jspecify.annotations.NullMarked;
