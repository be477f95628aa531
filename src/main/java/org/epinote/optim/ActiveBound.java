package org.epinote.optim;

/** Which of its bounds holds a parameter at a solution. */
public enum ActiveBound {
    NONE,
    LOWER,
    UPPER,
    /** The bounds are equal, so the parameter was never free. */
    BOTH
}
