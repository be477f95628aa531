package org.epinote.internal;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import org.epinote.BadInputException;
import org.jspecify.annotations.Nullable;

/** Checks on arguments. Each names the parameter when it refuses, and otherwise returns the value. */
public final class Require {
    private Require() {}

    public static void that(boolean holds, String message, @Nullable Object... arguments) {
        if (!holds) {
            throw new BadInputException(String.format(Locale.ROOT, message, arguments));
        }
    }

    public static double finite(String name, double value) {
        return check(Double.isFinite(value), name, "a finite number", value);
    }

    public static double positive(String name, double value) {
        return check(value > 0 && Double.isFinite(value), name, "a number above 0", value);
    }

    public static double nonNegative(String name, double value) {
        return check(value >= 0 && Double.isFinite(value), name, "a number of 0 or more", value);
    }

    public static double fraction(String name, double value) {
        return check(value >= 0 && value <= 1, name, "between 0 and 1", value);
    }

    public static int within(String name, int value, int least, int most) {
        that(value >= least && value <= most, "%s must be between %,d and %,d, but is %,d.", name, least, most, value);
        return value;
    }

    public static void ordered(String name, double lower, double upper) {
        if (!(lower <= upper)) {
            throw new BadInputException("The bounds of " + name + " are reversed or not numbers: "
                    + Numbers.plain(lower) + " to " + Numbers.plain(upper) + ". Give the lower one first.");
        }
    }

    public static LocalDate date(String name, String text) {
        try {
            return LocalDate.parse(text.strip());
        } catch (DateTimeParseException e) {
            throw new BadInputException(name + " must be a date such as 2020-03-13, but is '" + text + "'.", e);
        }
    }

    private static double check(boolean holds, String name, String wanted, double value) {
        if (!holds) {
            throw new BadInputException(name + " must be " + wanted + ", but is " + Numbers.plain(value) + ".");
        }
        return value;
    }
}
