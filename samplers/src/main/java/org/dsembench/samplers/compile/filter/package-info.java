/** The generated Kalman filter, which gives the marginal likelihood and its gradient. */
@NullMarked
package org.dsembench.samplers.compile.filter;

import org.jspecify.annotations.NullMarked;
