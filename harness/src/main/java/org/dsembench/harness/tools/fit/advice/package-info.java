/** Finds what is wrong with a fit's data, model or draws, and says what to do about it. Each check is one class. */
@NullMarked
package org.dsembench.harness.tools.fit.advice;

import org.jspecify.annotations.NullMarked;
