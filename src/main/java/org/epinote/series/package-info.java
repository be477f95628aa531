/** Dated counts: reading, checking, smoothing, growth indicators and Rt. Start at {@link org.epinote.series.CaseSeries}. */
@NullMarked
package org.epinote.series;

import org.jspecify.annotations.NullMarked;
