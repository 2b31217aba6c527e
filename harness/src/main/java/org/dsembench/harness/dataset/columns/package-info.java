/** Finds a model's variables among a table's columns, and applies filters and codes for missing values. */
@NullMarked
package org.dsembench.harness.dataset.columns;

import org.jspecify.annotations.NullMarked;
