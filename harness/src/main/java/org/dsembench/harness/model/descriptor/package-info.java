/** Reads an experiment's YAML descriptor and lowers it, condition by condition, to the samplers' model. */
@NullMarked
package org.dsembench.harness.model.descriptor;

import org.jspecify.annotations.NullMarked;
