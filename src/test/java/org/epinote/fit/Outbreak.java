package org.epinote.fit;

import static org.epinote.model.Compartment.E;
import static org.epinote.model.Compartment.I;
import static org.epinote.model.Parameter.TRANSMISSION;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.epinote.model.Model;
import org.epinote.model.Seird;
import org.epinote.model.Simulation;
import org.epinote.series.CaseSeries;
import org.epinote.series.Measure;
import org.epinote.series.TimeSeries;

/** A synthetic outbreak: a known model, and noisy reports of it. */
record Outbreak(Simulation truth, CaseSeries reports) {
    static final Model UNSEEDED = Seird.closed(2e7);

    /** Sixteen weeks in which R falls in a step, swings or wanders, reported with daily noise of 5% to 35%. */
    static Outbreak random(int seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Model model = UNSEEDED.start(E, 300).start(I, 200).dayOne("2021-03-01");
        int lockdown = 4 + random.nextInt(6);
        double phase = 6 * random.nextDouble();
        double wander = 2;
        for (int week = 0; week < 16; week++) {
            wander *= Math.exp(0.15 * random.nextGaussian() - 0.04);
            double r =
                    switch (seed % 3) {
                        case 0 -> week < lockdown ? 3 : 0.8;
                        case 1 -> 1.7 + 0.8 * Math.sin(phase + week / 2.5);
                        default -> wander;
                    };
            model = model.changeOn(1 + 7 * week, TRANSMISSION, UNSEEDED.r0(r).get(TRANSMISSION));
        }
        return reported(model.simulateTo(113), 0.05 + 0.3 * random.nextDouble(), seed);
    }

    static Outbreak reported(Simulation truth, double noise, int seed) {
        RandomDataGenerator random = new RandomDataGenerator(new Well19937c(seed));
        Map<Measure, TimeSeries> totals = new EnumMap<>(Measure.class);
        for (Measure measure : List.of(Measure.CONFIRMED, Measure.RECOVERED, Measure.DEATHS)) {
            TimeSeries exact = truth.get(measure);
            double[] values = exact.values();
            double[] changes = exact.changes().values();
            for (int i = 1; noise > 0 && i < values.length; i++) {
                values[i] = values[i - 1]
                        + random.nextPoisson(random.nextGamma(1 / (noise * noise), changes[i] * noise * noise));
            }
            totals.put(measure, TimeSeries.of("", exact.days(), values).dayZero(exact.date(0)));
        }
        return new Outbreak(truth, CaseSeries.of("synthetic", totals));
    }

    /** The true R of the window that ends on a day. */
    double r(int lastDay) {
        return truth.rEff().on(lastDay - 1);
    }

    double squaredError(Fit fit) {
        TimeSeries r = fit.r();
        return Arrays.stream(r.days())
                .mapToDouble(day -> Math.pow(r.on(day) - r(day), 2))
                .average()
                .orElseThrow();
    }
}
