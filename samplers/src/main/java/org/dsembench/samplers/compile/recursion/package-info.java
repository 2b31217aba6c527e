/** What the marginal and the joint density share: a loop over time, and the work per participant around it. */
@NullMarked
package org.dsembench.samplers.compile.recursion;

import org.jspecify.annotations.NullMarked;
