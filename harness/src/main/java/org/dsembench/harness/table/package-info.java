/** Tables as CSV, Markdown, LaTeX, HTML and terminal text. Whatever a user wrote stays text in each of them. */
@NullMarked
package org.dsembench.harness.table;

import org.jspecify.annotations.NullMarked;
