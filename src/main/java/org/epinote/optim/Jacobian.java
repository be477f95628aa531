package org.epinote.optim;

/** The derivatives of {@link Residuals}, for a problem that can supply them faster than finite differences. */
@FunctionalInterface
public interface Jacobian {
    /** Returns one array for each parameter, holding the derivative of every residual by it. */
    double[][] at(double[] point);
}
