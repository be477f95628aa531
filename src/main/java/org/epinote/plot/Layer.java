package org.epinote.plot;

import java.awt.Color;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** One thing drawn on a chart. An area's x and y go round its edge. With a day 0, x counts days from it. */
record Layer(
        Kind kind,
        String name,
        double[] x,
        double[] y,
        @Nullable LocalDate dayZero,
        Color colour,
        boolean dashed) {
    enum Kind {
        LINE,
        POINTS,
        AREA
    }

    Layer styled(Color newColour, boolean newDashed) {
        return new Layer(kind, name, x, y, dayZero, newColour, newDashed);
    }
}
