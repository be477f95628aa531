package org.epinote.fit;

import static org.assertj.core.api.Assertions.assertThat;

import org.epinote.model.Compartment;
import org.epinote.model.Model;
import org.epinote.series.Band;
import org.junit.jupiter.api.Test;

/** Intervals and errors on synthetic outbreaks. Set {@code -Depinote.outbreaks} for a longer run. */
class CoverageTest {
    private static final int OUTBREAKS = Integer.getInteger("epinote.outbreaks", 30);

    @Test
    void intervalsCoverTheTruthAndTheJointFitHalvesTheGreedyError() {
        int covered = 0;
        int windows = 0;
        double joint = 0;
        double greedy = 0;
        for (int seed = 0; seed < OUTBREAKS; seed++) {
            Outbreak outbreak = Outbreak.random(seed);
            Fit fit = JointFit.of(Outbreak.UNSEEDED).fit(outbreak.reports());
            Band band = fit.bootstrap(100, seed).r();
            for (int day : band.centre().days()) {
                covered += band.lower().on(day) <= outbreak.r(day)
                                && outbreak.r(day) <= band.upper().on(day)
                        ? 1
                        : 0;
                windows++;
            }
            joint += outbreak.squaredError(fit) / OUTBREAKS;
            // The greedy fit is even told the true start.
            Model started = Outbreak.UNSEEDED.start(Compartment.E, 300).start(Compartment.I, 200);
            greedy += outbreak.squaredError(WindowedFit.of(started).fit(outbreak.reports())) / OUTBREAKS;
        }
        double coverage = (double) covered / windows;
        System.out.printf(
                "%d outbreaks: coverage %.3f; RMSE of R %.3f joint, %.3f greedy%n",
                OUTBREAKS, coverage, Math.sqrt(joint), Math.sqrt(greedy));
        assertThat(coverage).isBetween(0.90, 0.98);
        assertThat(Math.sqrt(joint)).isLessThan(Math.sqrt(greedy) / 2);
    }
}
