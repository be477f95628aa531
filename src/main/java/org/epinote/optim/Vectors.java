package org.epinote.optim;

/** Arithmetic on short arrays, where Commons Math's vector objects would cost more than the work. */
final class Vectors {
    private Vectors() {}

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    static double[] times(double factor, double[] a) {
        double[] result = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            result[i] = factor * a[i];
        }
        return result;
    }

    /** Returns {@code from + length * direction}. */
    static double[] along(double[] from, double length, double[] direction) {
        double[] result = new double[from.length];
        for (int i = 0; i < from.length; i++) {
            result[i] = from[i] + length * direction[i];
        }
        return result;
    }

    static boolean isFinite(double[] a) {
        return Double.isFinite(dot(a, a));
    }
}
