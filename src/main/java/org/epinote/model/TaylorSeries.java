package org.epinote.model;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.epinote.BadInputException;
import org.epinote.internal.Numbers;
import org.epinote.internal.Progress;

/**
 * The Taylor series method (Jorba and Zou 2005). Flows are at most products of two compartments, so each term follows
 * from the earlier ones by a short sum. That makes a fit several times faster than with Commons Math's Runge–Kutta
 * methods, against which the tests check it.
 */
final class TaylorSeries implements Integrator.Method {
    private static final int HIGHEST_ORDER = 24;
    private static final double TOLERANCE = 1e-12;
    private static final double NEGLIGIBLE_PEOPLE = 1e-6;
    private static final double SHORTEST_STEP_DAYS = 1e-5;

    private final Equations equations;
    private final double[][] terms;
    private final double[] sum;

    TaylorSeries(Equations equations) {
        this.equations = equations;
        terms = new double[HIGHEST_ORDER + 1][equations.size];
        sum = new double[equations.size];
    }

    @Override
    public void advance(double[] state, double from, double to, ObjIntConsumer<double[]> observer) {
        double longest = 1;
        double time = from;
        while (time < to) {
            double nextDay = Math.floor(time) + 1;
            double end = Math.min(Math.min(to, nextDay), time + longest);
            if (step(state, end - time)) {
                time = end;
                longest *= 1.1;
                if (time == nextDay) {
                    observer.accept(state, (int) nextDay);
                }
            } else {
                Progress.stopIfInterrupted();
                longest = (end - time) / 2;
                if (longest < SHORTEST_STEP_DAYS) {
                    throw new BadInputException("The model cannot be followed past day " + Numbers.readable(time)
                            + ": a rate or a count is too large. Check the parameters' units.");
                }
            }
        }
    }

    /** Adds terms until two in a row are negligible. Returns false, with the state unchanged, if none are. */
    private boolean step(double[] state, double days) {
        int count = equations.whole;
        System.arraycopy(state, 0, terms[0], 0, state.length);
        System.arraycopy(state, 0, sum, 0, count);
        boolean smallBefore = false;
        for (int order = 1; order <= HIGHEST_ORDER; order++) {
            double[] term = nextTerm(order, days / order);
            boolean small = true;
            for (int i = 0; i < count; i++) {
                sum[i] += term[i];
                small &= Math.abs(term[i]) < TOLERANCE * (Math.abs(sum[i]) + NEGLIGIBLE_PEOPLE);
            }
            if (small && smallBefore) {
                System.arraycopy(sum, 0, state, 0, count);
                return true;
            }
            smallBefore = small;
        }
        return false;
    }

    private double[] nextTerm(int order, double scale) {
        double[] term = terms[order];
        Arrays.fill(term, 0);
        for (int f = 0; f < equations.rates.length; f++) {
            int driver = equations.driver[f];
            double people = 0;
            if (equations.infection[f]) {
                int source = equations.from[f];
                for (int k = 0; k < order; k++) {
                    people += terms[k][source] * terms[order - 1 - k][driver];
                }
            } else {
                people = terms[order - 1][driver];
            }
            equations.move(term, f, equations.rates[f] * scale * people);
        }
        return term;
    }
}
