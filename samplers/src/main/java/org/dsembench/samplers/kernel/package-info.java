/**
 * A small compiler: expression graphs, their derivatives, and the vector bytecode made from them. It knows nothing of
 * DSEMs. Only {@link org.dsembench.samplers.kernel.Lanes#describe()} is meant for use outside this library.
 */
@NullMarked
package org.dsembench.samplers.kernel;

import org.jspecify.annotations.NullMarked;
