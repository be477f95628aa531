package org.epinote.fit;

/**
 * A parameter's path over the windows of a joint fit: its logarithm is a line through knots {@code stride} windows
 * apart, or one value if the stride is 0. The knots are the unknowns from {@code offset} on.
 */
record Knots(Range range, int stride, int offset, int count) {
    static Knots over(int windows, Range range, int stride, int offset) {
        return new Knots(range, stride, offset, stride == 0 ? 1 : (windows + stride - 2) / stride + 1);
    }

    double value(double[] unknowns, int window) {
        int knot = stride == 0 ? 0 : window / stride;
        double along = stride == 0 ? 0 : (double) (window % stride) / stride;
        double log = unknowns[offset + knot];
        return range.clamp(Math.exp(along == 0 ? log : log + along * (unknowns[offset + knot + 1] - log)));
    }

    int firstWindow(int knot) {
        return knot == 0 ? 0 : (knot - 1) * stride + 1;
    }

    int nearestKnot(int window) {
        return stride == 0 ? 0 : Math.min(count - 1, (window + stride / 2) / stride);
    }
}
