package org.epinote.optim;

/** Keeps a trust-region step inside the bounds. Steps are in scaled variables: x moves by {@code scale * step}. */
final class ReflectiveStep {
    private final Objective objective;
    private final QuadraticModel model;
    private final double[] x;
    private final double[] scale;
    private final double approach;

    /** A step goes at most the share {@code approach} of the way to a bound. */
    ReflectiveStep(Objective objective, QuadraticModel model, double[] x, double[] scale, double approach) {
        this.objective = objective;
        this.model = model;
        this.x = x;
        this.scale = scale;
        this.approach = approach;
    }

    /** The full step if it fits; else the best of the step cut short, the step reflected, and steepest descent. */
    double[] within(double radius) {
        double[] origin = new double[x.length];
        double[] full = model.bestWithin(radius);
        double reach = room(origin, full);
        if (reach >= 1) {
            return full;
        }
        double[] best = Vectors.times(approach * reach, full);

        double[] contact = Vectors.times(reach, full);
        double[] bounced = full.clone();
        for (int j = 0; j < x.length; j++) {
            if (room(origin, full, j) == reach) {
                bounced[j] = -full[j];
            }
        }
        double most = Math.min(approach * room(contact, bounced), toSphere(contact, bounced, radius));
        double least = (1 - approach) * reach;
        if (least < most) {
            best = better(best, model.bestOnLine(contact, bounced, least, most));
        }

        double[] downhill = Vectors.times(-1, model.gradient());
        most = Math.min(approach * room(origin, downhill), radius / Vectors.norm(downhill));
        return better(best, model.bestOnLine(origin, downhill, 0, most));
    }

    private double[] better(double[] a, double[] b) {
        return model.change(b) < model.change(a) ? b : a;
    }

    /** How many times the direction fits between {@code from} and the nearest bound. */
    private double room(double[] from, double[] direction) {
        double room = Double.POSITIVE_INFINITY;
        for (int j = 0; j < x.length; j++) {
            room = Math.min(room, room(from, direction, j));
        }
        return room;
    }

    private double room(double[] from, double[] direction, int j) {
        if (direction[j] == 0) {
            return Double.POSITIVE_INFINITY;
        }
        double bound = direction[j] > 0 ? objective.upper[j] : objective.lower[j];
        return ((bound - x[j]) / scale[j] - from[j]) / direction[j];
    }

    private static double toSphere(double[] from, double[] direction, double radius) {
        double a = Vectors.dot(direction, direction);
        double b = Vectors.dot(from, direction);
        double c = Vectors.dot(from, from) - radius * radius;
        return (Math.sqrt(Math.max(0, b * b - a * c)) - b) / a;
    }
}
