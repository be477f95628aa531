package org.epinote.model;

import org.epinote.internal.Require;
import org.jspecify.annotations.Nullable;

/** A state that people are in. Compartments with the same symbol, name and group are the same compartment. */
public final class Compartment {
    public static final Compartment S = of("S", "Susceptible");
    public static final Compartment E = of("E", "Exposed");
    /** Fits compare this with active cases, and all who have entered it with confirmed cases. */
    public static final Compartment I = of("I", "Infectious");

    public static final Compartment R = of("R", "Recovered");
    public static final Compartment D = of("D", "Dead");

    private final String symbol;
    private final String name;
    private final String group;

    private Compartment(String symbol, String name, String group) {
        this.symbol = symbol;
        this.name = name;
        this.group = group;
    }

    /** A compartment of your own, such as {@code of("V", "Vaccinated")}. */
    public static Compartment of(String symbol, String name) {
        Require.that(!symbol.isBlank() && !name.isBlank(), "A compartment needs a symbol and a name.");
        return new Compartment(symbol, name, "");
    }

    /** The part of this compartment that belongs to one group, such as {@code S.in("old")}. */
    public Compartment in(String groupName) {
        return new Compartment(symbol, name, groupName);
    }

    public String symbol() {
        return symbol;
    }

    /** The name on a chart, with the group if there is one. */
    public String label() {
        return group.isEmpty() ? name : name + " (" + group + ")";
    }

    String group() {
        return group;
    }

    /** Whether the other is this compartment, or one of its groups. */
    boolean covers(Compartment other) {
        return equals(other) || equals(other.in(""));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Compartment that
                && symbol.equals(that.symbol)
                && name.equals(that.name)
                && group.equals(that.group);
    }

    @Override
    public int hashCode() {
        return 31 * symbol.hashCode() + group.hashCode();
    }

    @Override
    public String toString() {
        return group.isEmpty() ? symbol : symbol + " (" + group + ")";
    }
}
