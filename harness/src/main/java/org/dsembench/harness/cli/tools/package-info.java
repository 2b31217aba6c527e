/** The commands that work on one model, dataset or sampler. */
@NullMarked
package org.dsembench.harness.cli.tools;

import org.jspecify.annotations.NullMarked;
