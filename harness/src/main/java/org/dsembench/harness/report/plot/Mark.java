package org.dsembench.harness.report.plot;

import java.awt.Color;

/**
 * One thing drawn in a row, in positions on the row's axis.
 *
 * @param hollow drawn without filling, for a value that is in doubt
 */
record Mark(Kind kind, Color colour, Box box, boolean hollow) {
    enum Kind {
        BOX,
        /** A dot at the box's median, on a line from its low to its high end. */
        INTERVAL,
        /** Translucent bars from zero to each of the box's outliers. */
        BARS,
        /** A dot at each of the box's outliers. */
        DOTS
    }
}
