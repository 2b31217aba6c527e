/** A study's folder: its plan and one HDF5 file per run, written without locks so that any process may die. */
@NullMarked
package org.dsembench.harness.study.store;

import org.jspecify.annotations.NullMarked;
