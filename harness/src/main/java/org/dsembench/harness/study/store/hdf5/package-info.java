/** A run's draws as an HDF5 image in ArviZ's layout. */
@NullMarked
package org.dsembench.harness.study.store.hdf5;

import org.jspecify.annotations.NullMarked;
