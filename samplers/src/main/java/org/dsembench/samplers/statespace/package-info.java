/** Theorem 1's state space form, with its Kalman filter and smoother: the readable definition of the likelihood. */
@NullMarked
package org.dsembench.samplers.statespace;

import org.jspecify.annotations.NullMarked;
