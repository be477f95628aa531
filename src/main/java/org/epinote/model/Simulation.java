package org.epinote.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epinote.Tabular;
import org.epinote.internal.Progress;
import org.epinote.internal.TextTable;
import org.epinote.series.Measure;
import org.epinote.series.TimeSeries;
import tech.tablesaw.api.Table;

/** A model's course: the people in each compartment on each day. */
public final class Simulation implements Tabular {
    private final Model model;
    private final Equations equations;
    private final double[][] states;

    Simulation(Model model, int lastDay) {
        this.model = model;
        equations = new Equations(model);
        int first = model.firstDay();
        states = new double[lastDay - first + 1][];
        Stepper stepper = new Stepper(model);
        states[0] = stepper.start();
        stepper.advance(stepper.start(), first, lastDay, (state, day) -> {
            Progress.stopIfInterrupted();
            states[day - first] = state.clone();
        });
    }

    public Model model() {
        return model;
    }

    /** The people in a compartment. One named without a group is summed over its groups. */
    public TimeSeries get(Compartment compartment) {
        return total(compartment.label(), equations.entries(compartment));
    }

    /** What would be reported if every case were: I as active cases, and all who have entered I as confirmed. */
    public TimeSeries get(Measure measure) {
        TimeSeries total = total(measure.label(), equations.entries(measure));
        return measure == measure.total() ? total : total.changes();
    }

    /** Everyone in any compartment. */
    public TimeSeries population() {
        return total("Population", IntStream.range(0, equations.onsets).toArray());
    }

    /** R0 at each day's parameters, times 1 − σ_eff. It leaves out immunity, as the SEIRD papers do. */
    public TimeSeries rEff() {
        return reproduction("R_eff", false);
    }

    /** {@link #rEff()} among the people still susceptible on each day. Infections decline while it is below 1. */
    public TimeSeries rEffWithImmunity() {
        return reproduction("R_eff with immunity", true);
    }

    private TimeSeries reproduction(String name, boolean withImmunity) {
        Equations now = new Equations(model);
        Schedule schedule = new Schedule(model);
        NextGeneration generation = new NextGeneration(model, now);
        double[] r = new double[states.length];
        for (int i = 0; i < r.length; i++) {
            int day = model.firstDay() + i;
            boolean changed = schedule.apply(now, i == 0 ? Double.NEGATIVE_INFINITY : day - 1, day) || i == 0;
            r[i] = withImmunity ? generation.radius(states[i]) : changed ? generation.radius() : r[i - 1];
        }
        return series(name, r);
    }

    private TimeSeries total(String name, int[] entries) {
        return series(
                name,
                Arrays.stream(states)
                        .mapToDouble(state -> Equations.sum(state, entries))
                        .toArray());
    }

    private TimeSeries series(String name, double[] values) {
        TimeSeries series = TimeSeries.of(
                name,
                IntStream.range(0, values.length).map(i -> i + model.firstDay()).toArray(),
                values);
        return model.dayZero().map(series::dayZero).orElse(series);
    }

    /** Names each compartment that goes negative, as too long an Euler step makes it. */
    @Override
    public List<String> warnings() {
        return IntStream.range(0, equations.onsets)
                .boxed()
                .flatMap(c -> IntStream.range(0, states.length)
                        .filter(i -> states[i][c] < -1e-6)
                        .limit(1)
                        .mapToObj(i -> equations.compartments.get(c) + " is negative on day " + (i + model.firstDay())
                                + ". Shorten the step, or check the flows."))
                .toList();
    }

    @Override
    public Table toTable() {
        List<TimeSeries> columns = IntStream.range(0, equations.onsets)
                .mapToObj(i -> total(equations.compartments.get(i).toString(), new int[] {i}))
                .toList();
        return TimeSeries.table(columns.get(0), columns.stream().skip(1).toArray(TimeSeries[]::new))
                .setName(model.name());
    }

    @Override
    public String toString() {
        return TextTable.of(this);
    }
}
