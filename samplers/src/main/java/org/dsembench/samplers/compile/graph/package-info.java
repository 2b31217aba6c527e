/** Expression graphs and their derivatives. Nothing here knows of DSEMs. */
@NullMarked
package org.dsembench.samplers.compile.graph;

import org.jspecify.annotations.NullMarked;
