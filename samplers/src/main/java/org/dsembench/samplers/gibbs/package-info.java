/** The Gibbs samplers, and the parts of which they are made: see {@link org.dsembench.samplers.gibbs.GibbsPosterior}. The package {@code conditional} generates the full conditionals, and {@code update} draws from them. */
@NullMarked
package org.dsembench.samplers.gibbs;

import org.jspecify.annotations.NullMarked;
