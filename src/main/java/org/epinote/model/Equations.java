package org.epinote.model;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epinote.BadInputException;
import org.epinote.internal.Require;
import org.epinote.series.Measure;

/**
 * A model's flows as arrays, with the rates now in force. After the compartments a state has three more entries: all
 * who have entered I, the constant population, and a slot that takes the flows to and from nowhere.
 */
final class Equations {
    final List<Compartment> compartments;
    final int onsets;
    final int whole;
    final int nowhere;
    final int size;
    final int[] from;
    final int[] to;
    final int[] driver;
    final boolean[] infection;
    final boolean[] onset;
    /** Each flow's rate, with controls and the division by the population folded in. */
    final double[] rates;
    /** What each parameter multiplies a rate by. */
    final double[] factors;

    private final List<Parameter> parameters;
    private final double[] constants;
    private final int[][] terms;
    private double control;

    Equations(Model model) {
        List<Transition> flows = model.flows();
        Require.that(!flows.isEmpty(), "%s has no flows. Add some with infection(...) and flow(...).", model.name());
        compartments = model.compartments();
        parameters = model.parameters();
        onsets = compartments.size();
        whole = onsets + 1;
        nowhere = onsets + 2;
        size = onsets + 3;
        int count = flows.size();
        from = new int[count];
        to = new int[count];
        driver = new int[count];
        infection = new boolean[count];
        onset = new boolean[count];
        rates = new double[count];
        constants = new double[count];
        terms = new int[count][];
        for (int f = 0; f < count; f++) {
            Transition flow = flows.get(f);
            from[f] = flow.from == null ? nowhere : compartments.indexOf(flow.from);
            to[f] = flow.to == null ? nowhere : compartments.indexOf(flow.to);
            driver[f] = flow.driver == null ? whole : compartments.indexOf(flow.driver);
            infection[f] = flow.infection;
            onset[f] = flow.to != null
                    && Compartment.I.covers(flow.to)
                    && (flow.from == null || !Compartment.I.covers(flow.from));
            constants[f] = flow.rate.constant / (flow.infection ? model.population() : 1);
            terms[f] =
                    flow.rate.parameters.stream().mapToInt(parameters::indexOf).toArray();
        }
        factors = parameters.stream()
                .mapToDouble(parameter -> parameter.factor(model.get(parameter)))
                .toArray();
        refresh();
    }

    double[] startOf(Model model) {
        double[] state = new double[size];
        for (int i = 0; i < onsets; i++) {
            Compartment compartment = compartments.get(i);
            state[i] = model.start(compartment);
            if (Stream.of(Compartment.I, Compartment.R, Compartment.D)
                    .anyMatch(counted -> counted.covers(compartment))) {
                state[onsets] += state[i];
            }
        }
        state[whole] = model.population();
        return state;
    }

    void set(Parameter parameter, double value) {
        int index = parameters.indexOf(parameter);
        if (index < 0) {
            throw new BadInputException("The model has no parameter " + parameter + ". Use one of " + parameters + ".");
        }
        factors[index] = parameter.factor(value);
        refresh();
    }

    void control(double level) {
        control = level;
        refresh();
    }

    private void refresh() {
        for (int f = 0; f < rates.length; f++) {
            double rate = infection[f] ? constants[f] * (1 - control) : constants[f];
            for (int term : terms[f]) {
                rate *= factors[term];
            }
            rates[f] = rate;
        }
    }

    double[] slope(double[] state) {
        double[] slope = new double[size];
        for (int f = 0; f < rates.length; f++) {
            move(slope, f, rates[f] * state[driver[f]] * (infection[f] ? state[from[f]] : 1));
        }
        slope[nowhere] = 0;
        return slope;
    }

    /** The derivative of the slope by one entry of the state. */
    double[] slopeBy(double[] state, int entry) {
        double[] column = new double[size];
        for (int f = 0; f < rates.length; f++) {
            double byDriver = driver[f] != entry ? 0 : infection[f] ? state[from[f]] : 1;
            double bySource = infection[f] && from[f] == entry ? state[driver[f]] : 0;
            move(column, f, rates[f] * (byDriver + bySource));
        }
        column[nowhere] = 0;
        return column;
    }

    void move(double[] change, int flow, double people) {
        change[from[flow]] -= people;
        change[to[flow]] += people;
        if (onset[flow]) {
            change[onsets] += people;
        }
    }

    /** The entries of a state that add up to a compartment, over all its groups. */
    int[] entries(Compartment compartment) {
        int[] entries = IntStream.range(0, onsets)
                .filter(i -> compartment.covers(compartments.get(i)))
                .toArray();
        Require.that(entries.length > 0, "The model has no compartment %s. Use one of %s.", compartment, compartments);
        return entries;
    }

    /** The entries of a state that add up to a reported total. */
    int[] entries(Measure measure) {
        int[] stock = entries(
                switch (measure.total()) {
                    case RECOVERED -> Compartment.R;
                    case DEATHS -> Compartment.D;
                    default -> Compartment.I;
                });
        return measure.total() == Measure.CONFIRMED ? new int[] {onsets} : stock;
    }

    static double sum(double[] state, int[] entries) {
        double sum = 0;
        for (int entry : entries) {
            sum += state[entry];
        }
        return sum;
    }
}
