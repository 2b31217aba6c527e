/** The descriptor's formulas: their syntax, their loops, and their values where everything in them is a number. */
@NullMarked
package org.dsembench.harness.model.formula;

import org.jspecify.annotations.NullMarked;
