package org.dsembench.harness.report.page;

/** What the files in {@code figures/} are for. */
public enum FigureStyle {
    /** Each stands alone, with its title and caption, as PNG and SVG. */
    REPORT,
    /** For a manuscript: without titles or captions, and as PDF too. */
    PAPER
}
