/** Where the data and the unknowns lie in memory, with one participant in each lane of a vector. */
@NullMarked
package org.dsembench.samplers.compile.layout;

import org.jspecify.annotations.NullMarked;
