package org.epinote.model;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epinote.BadInputException;
import org.epinote.Tabular;
import org.epinote.internal.Days;
import org.epinote.internal.Moment;
import org.epinote.internal.Numbers;
import org.epinote.internal.Require;
import org.epinote.internal.Rows;
import org.epinote.internal.TextTable;
import org.epinote.series.TimeSeries;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * A compartment model with everything needed to run it: flows, parameters, start, calendar and controls. Each step
 * returns a new model.
 *
 * <pre>{@code
 * var sir = Model.of("SIR", 1e6).infection(S, I, Rate.perDay(0.3), I).flow(I, R, Rate.afterDays(10)).start(I, 10);
 * sir.simulateTo(160).get(I).peak()
 * }</pre>
 */
public final class Model implements Tabular {
    /** A parameter that takes a new value part-way. */
    record Change(Moment when, Parameter parameter, double value) {}

    private final String name;
    private final double population;
    private List<Transition> flows = List.of();
    private Map<Parameter, Double> values = Map.of();
    private Map<Compartment, Double> start = Map.of();
    private Controls controls = Controls.additive();
    private int firstDay;
    List<Change> changes = List.of();
    Integrator integrator = Integrator.adaptive();

    @Nullable
    LocalDate dayZero;

    private Model(String name, double population) {
        this.name = name;
        this.population = population;
    }

    /** A model with no flows yet. Everyone not placed with {@link #start} starts in the first compartment named. */
    public static Model of(String name, double population) {
        return new Model(name, Require.positive("population", population));
    }

    /** Adds an infection: {@code rate × from × by / population} people a day. Controls act on these flows. */
    public Model infection(Compartment from, Compartment to, Rate rate, Compartment by) {
        return plus(new Transition(from, to, rate, by, true));
    }

    /** Adds a flow of {@code rate × from} people a day. */
    public Model flow(Compartment from, Compartment to, Rate rate) {
        return plus(new Transition(from, to, rate, from, false));
    }

    /** Adds {@code rate × population} newcomers a day. */
    public Model births(Compartment to, Rate rate) {
        return plus(new Transition(null, to, rate, null, false));
    }

    /** Takes {@code rate × from} people a day out of the model. */
    public Model outflow(Compartment from, Rate rate) {
        return plus(new Transition(from, null, rate, from, false));
    }

    Model plus(Transition flow) {
        return with(next ->
                next.flows = Stream.concat(flows.stream(), Stream.of(flow)).toList());
    }

    /** Sets a parameter that one of the flows uses. */
    public Model set(Parameter parameter, double value) {
        Map<Parameter, Double> changed = new HashMap<>(values);
        changed.put(known(parameter), parameter.check(value));
        return with(next -> next.values = changed);
    }

    /** Sets {@link Parameter#TRANSMISSION} to give this R0 with the other parameters as they now are. */
    public Model r0(double wanted) {
        double perUnit = set(Parameter.TRANSMISSION, 1).r0();
        Model scaled = set(Parameter.TRANSMISSION, Require.nonNegative("r0", wanted) / perUnit);
        Require.that(
                Math.abs(scaled.r0() - wanted) <= 1e-9 * wanted,
                "r0 can only be set if every infection's rate has TRANSMISSION in it once. Set the rates themselves.");
        return scaled;
    }

    /** Places people in a compartment on the first day. */
    public Model start(Compartment compartment, double people) {
        Require.that(
                compartments().contains(compartment),
                "%s has no compartment %s. Add its flows first, or use one of %s.",
                name,
                compartment,
                compartments());
        Map<Compartment, Double> placed = new HashMap<>(start);
        placed.put(compartment, Require.nonNegative("The start of " + compartment, people));
        double total = placed.values().stream().mapToDouble(Double::doubleValue).sum();
        Require.that(
                total <= population * (1 + 1e-9),
                "The start places %s people, but the population is %s. Place fewer.",
                Numbers.readable(total),
                Numbers.readable(population));
        return with(next -> next.start = placed);
    }

    /** Starts the model on an ISO date, and calls it day 0. Without a date the model starts on day 0 too. */
    public Model dayZero(String date) {
        return startsOn(Require.date("dayZero", date), 0);
    }

    /** Starts the model on an ISO date, and calls it day 1. */
    public Model dayOne(String date) {
        return startsOn(Require.date("dayOne", date), 1);
    }

    /** Starts the model on a date, and gives that date any day number. */
    public Model startsOn(LocalDate date, int day) {
        return with(next -> {
            next.firstDay = Require.within("day", day, -Days.MOST, Days.MOST);
            next.dayZero = date.minusDays(day);
        });
    }

    /** Replaces the schedule of control actions. */
    public Model controls(Controls schedule) {
        return with(next -> next.controls = schedule);
    }

    /** Gives a parameter a new value from a day on. */
    public Model changeOn(double day, Parameter parameter, double value) {
        return plus(new Change(Moment.of(day), known(parameter), parameter.check(value)));
    }

    /** Gives a parameter a new value from an ISO date on. */
    public Model changeOn(String date, Parameter parameter, double value) {
        return plus(new Change(Moment.of(date), known(parameter), parameter.check(value)));
    }

    private Model plus(Change change) {
        return with(next -> next.changes =
                Stream.concat(changes.stream(), Stream.of(change)).toList());
    }

    public Model integrator(Integrator method) {
        return with(next -> next.integrator = method);
    }

    /** Runs from the first day to this one, both included. */
    public Simulation simulateTo(int lastDay) {
        return new Simulation(this, Require.within("lastDay", lastDay, firstDay, firstDay + Days.MOST));
    }

    /** Runs from the first day to an ISO date, both included. */
    public Simulation simulateTo(String date) {
        return simulateTo((int) Moment.of(date).dayFrom(dayZero));
    }

    /** The spectral radius of the next-generation matrix, with no controls and nobody immune. */
    public double r0() {
        Equations equations = new Equations(this);
        return new NextGeneration(this, equations).radius();
    }

    /** Each day on which the controls change, with σ, σ_eff and R_eff from then on. */
    public Table controlTable() {
        Rows rows = new Rows(
                "Control actions of " + name,
                dayZero == null
                        ? List.of("day", "sigma", "sigma_eff", "r_eff")
                        : List.of("day", "date", "sigma", "sigma_eff", "r_eff"));
        NavigableMap<Double, Double> levels = controls.levels(dayZero);
        levels.putIfAbsent((double) firstDay, 0.0);
        TimeSeries r = simulateTo(Math.max(firstDay, (int) Math.ceil(levels.lastKey())))
                .rEff();
        levels.forEach((day, level) -> {
            List<Object> cells = new ArrayList<>(List.of(
                    day, controls.efficacyOn(day, dayZero), level, r.on(Math.max(firstDay, (int) Math.ceil(day)))));
            if (dayZero != null) {
                cells.add(1, dayZero.plusDays((long) Math.floor(day)));
            }
            rows.add(cells.toArray());
        });
        return rows.toTable();
    }

    public String name() {
        return name;
    }

    public double population() {
        return population;
    }

    public int firstDay() {
        return firstDay;
    }

    /** The date of day 0, if the model has dates. */
    public Optional<LocalDate> dayZero() {
        return Optional.ofNullable(dayZero);
    }

    public Controls controls() {
        return controls;
    }

    public List<Transition> flows() {
        return flows;
    }

    /** The compartments in the order that the flows first name them. */
    public List<Compartment> compartments() {
        return flows.stream()
                .flatMap(flow -> Stream.of(flow.from, flow.to, flow.driver))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    public List<Parameter> parameters() {
        return flows.stream()
                .flatMap(flow -> flow.rate.parameters.stream())
                .distinct()
                .toList();
    }

    /** A parameter's value before any change. */
    public double get(Parameter parameter) {
        Double value = values.get(known(parameter));
        if (value == null) {
            throw new BadInputException(name + " has no value for " + parameter + ". Give it one with set(...).");
        }
        return value;
    }

    /** The people in a compartment on the first day. */
    public double start(Compartment compartment) {
        List<Compartment> all = compartments();
        Require.that(all.contains(compartment), "%s has no compartment %s. Use one of %s.", name, compartment, all);
        double rest = Math.max(
                0,
                population
                        - all.stream()
                                .mapToDouble(c -> start.getOrDefault(c, 0.0))
                                .sum());
        if (start.containsKey(all.get(0))) {
            Require.that(
                    rest <= 1e-9 * population,
                    "The start leaves %s people unplaced. Place them, or leave %s out so that it takes the rest.",
                    Numbers.readable(rest),
                    all.get(0));
        }
        return start.getOrDefault(compartment, compartment.equals(all.get(0)) ? rest : 0);
    }

    private Parameter known(Parameter parameter) {
        if (flows.stream().noneMatch(flow -> flow.rate.parameters.contains(parameter))) {
            throw new BadInputException(name + " has no parameter " + parameter + ". Add its flow first, or use one of "
                    + parameters() + ".");
        }
        return parameter;
    }

    private Model with(Consumer<Model> change) {
        Model next = new Model(name, population);
        next.flows = flows;
        next.values = values;
        next.start = start;
        next.controls = controls;
        next.firstDay = firstDay;
        next.changes = changes;
        next.integrator = integrator;
        next.dayZero = dayZero;
        change.accept(next);
        return next;
    }

    /** One row for each flow, with its formula and the parameters in it. */
    @Override
    public Table toTable() {
        Rows rows = new Rows(name + ", N = " + Numbers.readable(population), "from", "to", "people_per_day", "with");
        for (Transition flow : flows) {
            rows.add(
                    flow.from,
                    flow.to,
                    flow.formula(),
                    flow.rate.parameters.stream().map(this::describe).collect(Collectors.joining(", ")));
        }
        return rows.toTable();
    }

    private String describe(Parameter parameter) {
        Double value = values.get(parameter);
        return parameter.symbol()
                + (value == null ? " not set" : (parameter.isDuration() ? " = 1/" : " = ") + Numbers.readable(value));
    }

    @Override
    public String toString() {
        return TextTable.of(this);
    }
}
