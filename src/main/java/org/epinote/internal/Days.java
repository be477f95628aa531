package org.epinote.internal;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;

/** Day numbers from dates. */
public final class Days {
    /** A century. Nothing longer is a sensible run, and the cap keeps day numbers far from overflow. */
    public static final int MOST = 36_500;

    private Days() {}

    public static int between(LocalDate from, LocalDate to) {
        long days = ChronoUnit.DAYS.between(from, to);
        Require.that(Math.abs(days) <= 10L * MOST, "%s is too far from %s. Check the year.", to, from);
        return (int) days;
    }
}
