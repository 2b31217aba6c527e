/** Finds values that are impossible under the model, or probably not what the user meant. */
@NullMarked
package org.dsembench.harness.dataset.checks;

import org.jspecify.annotations.NullMarked;
