/**
 * The change of variables, learnt during warm-up, under which the marginal posterior is close to a standard normal
 * distribution. Start with {@code LearntCoordinates}.
 */
@NullMarked
package org.dsembench.samplers.adaptive.coordinates;

import org.jspecify.annotations.NullMarked;
