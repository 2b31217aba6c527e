/** The Gibbs samplers and their sweep. The package {@code conditional} generates the full conditionals, and {@code update} draws from them. */
@NullMarked
package org.dsembench.samplers.gibbs;

import org.jspecify.annotations.NullMarked;
