/** The paper's published results, and which of a study's cells they match. */
@NullMarked
package org.dsembench.harness.analysis.paper;

import org.jspecify.annotations.NullMarked;
