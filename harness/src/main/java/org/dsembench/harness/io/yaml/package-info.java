/** A YAML document as a tree of text with line numbers. Nothing is typed, so {@code N} and {@code no} stay words. */
@NullMarked
package org.dsembench.harness.io.yaml;

import org.jspecify.annotations.NullMarked;
