/** Tables as CSV, Markdown, LaTeX, HTML and terminal text. Whatever a user wrote stays text in each of them. */
@NullMarked
package org.dsembench.harness.io.table;

import org.jspecify.annotations.NullMarked;
