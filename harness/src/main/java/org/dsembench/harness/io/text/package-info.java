/** Reads text files, and writes numbers, lists and users' words for messages, pages and scripts. */
@NullMarked
package org.dsembench.harness.io.text;

import org.jspecify.annotations.NullMarked;
