/** Nonlinear least squares with bounds. Start at {@link org.epinote.optim.LeastSquares}. */
@NullMarked
package org.epinote.optim;

import org.jspecify.annotations.NullMarked;
