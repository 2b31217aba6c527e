/** Figures as PNG and SVG, drawn with JFreeChart. Nothing here knows of studies or samplers. */
@NullMarked
package org.dsembench.harness.report.plot;

import org.jspecify.annotations.NullMarked;
