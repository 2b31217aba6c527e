/** Reads a text table, a workbook or an SPSS file as rows of cells. */
@NullMarked
package org.dsembench.harness.dataset.file;

import org.jspecify.annotations.NullMarked;
