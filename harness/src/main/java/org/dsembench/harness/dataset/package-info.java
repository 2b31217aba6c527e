/** Turns a researcher's file into a dataset on one grid of occasions, and writes datasets. */
@NullMarked
package org.dsembench.harness.dataset;

import org.jspecify.annotations.NullMarked;
