package org.epinote.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as text, the same in every locale. */
public final class Numbers {
    private static final MathContext TWELVE_DIGITS = new MathContext(12);
    private static final MathContext FOUR_DIGITS = new MathContext(4);

    private Numbers() {}

    /** For files: no separators, no exponent, and twelve digits, which hides binary rounding. */
    public static String plain(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        if (value == Math.rint(value) && Math.abs(value) < 1e15) {
            return Long.toString((long) value);
        }
        return new BigDecimal(value, TWELVE_DIGITS).stripTrailingZeros().toPlainString();
    }

    /** For people: whole numbers with separators from 1,000 up, and four digits below. */
    public static String readable(double value) {
        double size = Math.abs(value);
        if (!Double.isFinite(value) || value == 0) {
            return plain(value);
        }
        if (size < 1e-5 || size >= 1e15) {
            return String.format(Locale.ROOT, "%.2e", value);
        }
        if (size >= 999.95) {
            return String.format(Locale.ROOT, "%,.0f", value);
        }
        return new BigDecimal(value, FOUR_DIGITS).stripTrailingZeros().toPlainString();
    }
}
