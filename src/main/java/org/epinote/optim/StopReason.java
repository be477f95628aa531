package org.epinote.optim;

/** Why a solver stopped. */
public enum StopReason {
    SMALL_GRADIENT("the gradient vanished"),
    SMALL_IMPROVEMENT("the cost stopped falling"),
    SMALL_STEP("the steps became negligible"),
    NOTHING_FREE("every parameter is fixed"),
    EVALUATION_LIMIT("the evaluation limit was reached"),
    NOT_FINITE("the residuals are not finite next to this point"),
    STALLED("the solver stalled");

    private final String words;

    StopReason(String words) {
        this.words = words;
    }

    /** Whether the point can be taken as a local minimum. */
    public boolean converged() {
        return this != EVALUATION_LIMIT && this != NOT_FINITE && this != STALLED;
    }

    @Override
    public String toString() {
        return words;
    }
}
