/** Models fitted to case series: windowed and joint fits, control estimates, intervals, forecasts and backtests. For your own data, start at {@link org.epinote.fit.JointFit}. */
@NullMarked
package org.epinote.fit;

import org.jspecify.annotations.NullMarked;
