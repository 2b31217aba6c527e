/** The general DSEM (equations 2.1 to 2.4 of the paper), its data, and points in its parameter space. */
@NullMarked
package org.dsembench.samplers.model;

import org.jspecify.annotations.NullMarked;
