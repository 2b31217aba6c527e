/** The model as graph nodes: one normal factor for each variable and occasion. */
@NullMarked
package org.dsembench.samplers.compile.factor;

import org.jspecify.annotations.NullMarked;
