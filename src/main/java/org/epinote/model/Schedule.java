package org.epinote.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A model's control actions and parameter changes in order of time. */
final class Schedule {
    private final NavigableMap<Double, List<Consumer<Equations>>> events = new TreeMap<>();

    Schedule(Model model) {
        model.controls().levels(model.dayZero).forEach((day, level) -> add(day, equations -> equations.control(level)));
        model.changes.forEach(change -> add(
                change.when().dayFrom(model.dayZero), equations -> equations.set(change.parameter(), change.value())));
    }

    private void add(double day, Consumer<Equations> event) {
        events.computeIfAbsent(day, none -> new ArrayList<>()).add(event);
    }

    /** Applies what happens after one moment and up to another. Returns whether anything did. */
    boolean apply(Equations equations, double after, double upTo) {
        if (events.isEmpty()) {
            return false;
        }
        Collection<List<Consumer<Equations>>> due =
                events.subMap(after, false, upTo, true).values();
        due.forEach(list -> list.forEach(event -> event.accept(equations)));
        return !due.isEmpty();
    }

    /** The next moment at which something happens, or the limit if that comes first. */
    double next(double after, double limit) {
        Double next = events.isEmpty() ? null : events.higherKey(after);
        return next == null ? limit : Math.min(next, limit);
    }
}
