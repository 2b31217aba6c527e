/** Turns a model and its data into the generated kernels of a posterior. This package and those beneath it are internal. */
@NullMarked
package org.dsembench.samplers.compile;

import org.jspecify.annotations.NullMarked;
