/** One occasion of the generated Kalman filter, forwards and in reverse. */
@NullMarked
package org.dsembench.samplers.compile.filter.step;

import org.jspecify.annotations.NullMarked;
