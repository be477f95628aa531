package org.epinote.optim;

/** The methods for a {@link LeastSquares} problem. */
public enum Solver {
    /** Stays strictly inside the bounds and reflects steps off them (Branch, Coleman and Li 1999). The default. */
    TRUST_REGION_REFLECTIVE,
    /** Moré's (1978) method from Commons Math. It knows no bounds, so steps are clipped to them and may stall there. */
    LEVENBERG_MARQUARDT
}
