/** Figures. {@link org.epinote.plot.Plots} has the ready-made ones, and {@link org.epinote.plot.Chart} builds any other. */
@NullMarked
package org.epinote.plot;

import org.jspecify.annotations.NullMarked;
