/** Shortcuts that compute the filter's result more cheaply over complete, empty or very long stretches of a series. */
@NullMarked
package org.dsembench.samplers.compile.filter.shortcut;

import org.jspecify.annotations.NullMarked;
