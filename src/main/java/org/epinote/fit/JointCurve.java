package org.epinote.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.epinote.model.Compartment;
import org.epinote.model.Model;

/** Maps the unknowns of a joint fit, all logarithms, to the expected value of each report. Not for sharing between threads. */
final class JointCurve {
    /** Added to each day's expected count, so that a stray import cannot look impossible. */
    private static final double BACKGROUND = 0.01;

    private static final double STEP = 1e-6;

    final Model model;
    final int[] edges;
    final List<Knots> paths;
    /** The compartments whose start is unknown. Their unknowns come last. */
    final List<Compartment> seeded;

    final List<Report> reports;
    final int size;
    private final Course course;
    private final double[] start;
    final int[] seedEntries;
    private final double[][] states;

    JointCurve(Model model, int[] edges, List<Knots> paths, List<Compartment> seeded, List<Report> reports) {
        this.model = model;
        this.edges = edges;
        this.paths = paths;
        this.seeded = seeded;
        this.reports = reports;
        size = paths.stream().mapToInt(Knots::count).sum() + seeded.size();
        course = new Course(
                model, reports.stream().map(Report::measure).distinct().toList(), edges[windows()]);
        start = course.stepper.start();
        seedEntries = seeded.stream().mapToInt(model.compartments()::indexOf).toArray();
        states = new double[edges.length][];
    }

    JointCurve withReports(List<Report> others) {
        return new JointCurve(model, edges, paths, seeded, others);
    }

    int windows() {
        return edges.length - 1;
    }

    int seedIndex(int seed) {
        return size - seeded.size() + seed;
    }

    double[] means(double[] unknowns) {
        return means(unknowns, 0, windows(), true);
    }

    /** Runs some windows from the state last kept for the first. Only the reports in and before them are meaningful. */
    double[] means(double[] unknowns, int firstWindow, int endWindow, boolean keep) {
        double[] state = firstWindow == 0 ? seededStart(unknowns) : states[firstWindow];
        for (int w = firstWindow; w < endWindow; w++) {
            for (Knots path : paths) {
                course.stepper.set(path.range().parameter(), path.value(unknowns, w));
            }
            state = course.run(state, edges[w], edges[w + 1]);
            if (keep) {
                states[w + 1] = state;
            }
        }
        double[] means = new double[reports.size()];
        for (int i = 0; i < means.length; i++) {
            Report report = reports.get(i);
            means[i] = Math.max(0, course.predict(report)) + BACKGROUND * (report.day() - report.since());
        }
        return means;
    }

    /** The state at the end of the last full run. */
    double[] lastState() {
        return states[windows()];
    }

    private double[] seededStart(double[] unknowns) {
        double[] state = start.clone();
        for (int s = 0; s < seedEntries.length; s++) {
            double people = Math.exp(unknowns[seedIndex(s)]);
            state[0] -= people - state[seedEntries[s]];
            state[seedEntries[s]] = people;
        }
        return state;
    }

    /** The derivatives of the means by each unknown. A knot cannot change the past, so only later windows are run again. */
    double[][] slopes(double[] unknowns, double[] means) {
        int[] firstWindows = new int[size];
        double[] steps = new double[size];
        Arrays.fill(steps, STEP);
        for (Knots path : paths) {
            for (int k = 0; k < path.count(); k++) {
                firstWindows[path.offset() + k] = path.firstWindow(k);
                steps[path.offset() + k] = unknowns[path.offset() + k] + STEP
                                > Math.log(path.range().most())
                        ? -STEP
                        : STEP;
            }
        }
        double[][] slopes = new double[size][];
        // Latest first, so that each run overwrites all that the one before it changed.
        for (int j : IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparing(j -> -firstWindows[j]))
                .toList()) {
            double[] moved = unknowns.clone();
            moved[j] += steps[j];
            double[] slope = means(moved, firstWindows[j], windows(), false);
            for (int i = 0; i < slope.length; i++) {
                slope[i] = (slope[i] - means[i]) / steps[j];
            }
            slopes[j] = slope;
        }
        return slopes;
    }

    Estimate estimate(double[] unknowns, BiFunction<Knots, Integer, List<Flag.Kind>> flags) {
        Model started = model;
        for (int s = 0; s < seeded.size(); s++) {
            started = started.start(seeded.get(s), Math.exp(unknowns[seedIndex(s)]));
        }
        List<Estimate.Window> windows = new ArrayList<>();
        int shift = model.firstDay() - 1;
        for (int w = 0; w < windows(); w++) {
            Estimate.Window window = new Estimate.Window(edges[w] + shift, edges[w + 1] + shift);
            for (Knots path : paths) {
                window.put(path.range().parameter(), path.value(unknowns, w), flags.apply(path, w));
            }
            windows.add(window);
        }
        return Estimate.of(started, windows);
    }
}
