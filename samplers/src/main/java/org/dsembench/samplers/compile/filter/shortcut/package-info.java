/** Cheaper ways through complete, empty or very long stretches of a series. */
@NullMarked
package org.dsembench.samplers.compile.filter.shortcut;

import org.jspecify.annotations.NullMarked;
