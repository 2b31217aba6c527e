/** The change of variables that our samplers learn during warm-up, under which the marginal posterior is close to a standard normal. {@code LearntCoordinates} is the way in. */
@NullMarked
package org.dsembench.samplers.adaptive.coordinates;

import org.jspecify.annotations.NullMarked;
