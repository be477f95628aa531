package org.epinote.optim;

/** What a least-squares problem drives towards zero. */
@FunctionalInterface
public interface Residuals {
    /** Returns a new array, always of the same length. A value that is not finite makes the solver step back. */
    double[] at(double[] point);
}
