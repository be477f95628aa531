package org.epinote.model;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.epinote.internal.Require;
import org.epinote.series.Measure;

/**
 * Runs a model piece by piece on plain arrays, for code that runs it thousands of times, as a fit does. Unlike the rest
 * of the package it is mutable, so give each thread its own.
 */
public final class Stepper {
    private final Model model;
    private final Equations equations;
    private final Integrator.Method method;
    private final Schedule schedule;
    private final Map<Measure, int[]> entries = new EnumMap<>(Measure.class);
    private final double[] ownFactors;
    private final Map<Parameter, Double> held = new LinkedHashMap<>();
    private double heldControl = Double.NaN;

    public Stepper(Model model) {
        this.model = model;
        equations = new Equations(model);
        method = model.integrator.on(equations);
        schedule = new Schedule(model);
        ownFactors = equations.factors.clone();
    }

    /** A new array with the state on the first day. It begins with the people in each of the model's compartments. */
    public double[] start() {
        return equations.startOf(model);
    }

    /** Holds a parameter at a value from now on, whatever the model says. */
    public void set(Parameter parameter, double value) {
        held.put(parameter, parameter.check(value));
    }

    /** Holds σ_eff at a level from now on, whatever the model's controls say. */
    public void control(double level) {
        heldControl = Require.fraction("σ_eff", level);
    }

    /** Advances a state in place, and shows it to the observer at each day after {@code fromDay}, with that day. */
    public void advance(double[] state, int fromDay, int toDay, ObjIntConsumer<double[]> observer) {
        System.arraycopy(ownFactors, 0, equations.factors, 0, ownFactors.length);
        equations.control(0);
        double applied = Double.NEGATIVE_INFINITY;
        double time = fromDay;
        while (time < toDay) {
            schedule.apply(equations, applied, time);
            held.forEach(equations::set);
            if (!Double.isNaN(heldControl)) {
                equations.control(heldControl);
            }
            applied = time;
            time = schedule.next(time, toDay);
            method.advance(state, applied, time, observer);
        }
    }

    /** A state's active cases, or the running total behind any other measure. */
    public double total(Measure measure, double[] state) {
        int[] summed = entries.get(measure);
        return Equations.sum(state, summed != null ? summed : entries.computeIfAbsent(measure, equations::entries));
    }

    @Override
    public String toString() {
        return "Stepper for " + model.name();
    }
}
