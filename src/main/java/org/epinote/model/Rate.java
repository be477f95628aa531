package org.epinote.model;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epinote.internal.Numbers;
import org.epinote.internal.Require;

/** How fast a flow runs, per person and day: a number times any parameters. */
public final class Rate {
    final double constant;
    final List<Parameter> parameters;

    private Rate(double constant, List<Parameter> parameters) {
        this.constant = constant;
        this.parameters = parameters;
    }

    public static Rate perDay(double rate) {
        return new Rate(Require.nonNegative("rate", rate), List.of());
    }

    /** The rate at which people leave after so many days on average. */
    public static Rate afterDays(double days) {
        return perDay(1 / Require.positive("days", days));
    }

    /** A parameter's value, or its reciprocal if it is a duration. */
    public static Rate of(Parameter parameter) {
        return perDay(1).times(parameter);
    }

    public Rate times(double factor) {
        return new Rate(constant * Require.nonNegative("factor", factor), parameters);
    }

    /** Multiplies by a parameter's value, or divides by it if it is a duration. */
    public Rate times(Parameter parameter) {
        return new Rate(
                constant,
                Stream.concat(parameters.stream(), Stream.of(parameter)).toList());
    }

    @Override
    public String toString() {
        String symbols = parameters.stream().map(Parameter::symbol).collect(Collectors.joining(" "));
        return constant == 1 && !symbols.isEmpty() ? symbols : (Numbers.readable(constant) + " " + symbols).strip();
    }
}
