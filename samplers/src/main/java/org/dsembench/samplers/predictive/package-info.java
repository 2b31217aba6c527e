/** How well a fitted model predicts a new participant. */
@NullMarked
package org.dsembench.samplers.predictive;

import org.jspecify.annotations.NullMarked;
