package org.epinote.network;

import org.epinote.internal.Numbers;
import org.epinote.internal.Require;

/** So many people a day travel one way between two regions by one mode, such as "air". */
public record Trip(String from, String to, String mode, double perDay) {
    public Trip {
        Require.that(
                !from.equals(to),
                "A trip must join two regions, but runs from %s to itself. Remove it, or make it 0 in a matrix.",
                from);
        Region.checkName("A travel mode", mode);
        Require.nonNegative("The trips from " + from + " to " + to, perDay);
    }

    @Override
    public String toString() {
        return from + " → " + to + " by " + mode + ": " + Numbers.readable(perDay) + " a day";
    }
}
