package org.epinote.papers;

import static org.epinote.model.Compartment.D;
import static org.epinote.model.Compartment.E;
import static org.epinote.model.Compartment.I;
import static org.epinote.series.Measure.ACTIVE;
import static org.epinote.series.Measure.DEATHS;

import java.util.List;
import java.util.Locale;
import org.epinote.fit.Fit;
import org.epinote.fit.WindowedFit;
import org.epinote.internal.Numbers;
import org.epinote.model.Controls;
import org.epinote.model.Fatality;
import org.epinote.model.Model;
import org.epinote.model.Simulation;
import org.epinote.papers.Grader.Remark;
import org.epinote.series.CaseSeries;
import org.epinote.series.Measure;

/** Do, Gui and Ng (2021), under the readings that give its numbers. */
final class PeerJ {
    static final Model MODEL = DoGuiNg.model(Fatality.of(0.015).inShare(0.08, 0.03));
    static final WindowedFit SIMULATION_1 = WindowedFit.of(MODEL).windowDays(7);
    static final WindowedFit SIMULATION_2 = DoGuiNg.allFree(SIMULATION_1, 2, 14);
    static final Model SIMULATION_3 = MODEL.r0(3.7)
            .start(I, 5)
            .start(E, 100)
            .controls(Controls.additive()
                    .on(25, 0.15)
                    .on(50, 0.30)
                    .on(52, 0.39)
                    .on(63, -0.48)
                    .on(79, 0.54)
                    .on(88, -0.40)
                    .on(105, -0.22));

    private static final String READING = "Inferred: rows end windows; centred mean.";
    private static final String START = "Inferred: E(0) = 100, not Table 2's 40.";
    private static final String LOW_FATALITY =
            "A fatality of 0.0054 in place of the stated 0.0162 would account for much of it (inferred).";

    private PeerJ() {}

    /** Days 1 to 108, with active cases smoothed. */
    static CaseSeries data() {
        return Study.PEERJ.cases().between(DoGuiNg.DAY_1, DoGuiNg.DAY_108).smoothed(ACTIVE, 7);
    }

    static void grade(Grader grader) {
        CaseSeries data = data();
        CaseSeries windows = data.between(DoGuiNg.DAY_1, DoGuiNg.DAY_106);
        Fit first = SIMULATION_1.fit(windows);
        Fit second = SIMULATION_2.fit(windows);
        grader.column("Table 4 R", first.r(), Remark.ifDiffers(DoGuiNg.DATA).restsOn(READING));
        DoGuiNg.gradeAllFree(
                grader,
                "Table 6",
                second,
                READING,
                "Only fatality over time to death is identifiable. " + LOW_FATALITY);
        grader.value(
                "Mean R of Simulations 1 and 2 in the last window",
                (first.r().last() + second.r().last()) / 2,
                Remark.ifDiffers(DoGuiNg.DATA).restsOn(READING));

        String lastR = "The run carries on the last window's R, "
                + Numbers.readable(first.r().last()) + " here, and magnifies its difference from the table's.";
        gradeRunOn(grader, 1, first, lastR, "The deaths do not follow from the stated fatality. " + LOW_FATALITY);
        String magnified =
                "The run carries on the last window's parameters for years, and magnifies their small differences from the table's.";
        gradeRunOn(grader, 2, second, magnified, magnified);

        Simulation third = SIMULATION_3.simulateTo(180);
        gradeErrors(grader, 1, first.simulation(), data, READING);
        gradeErrors(grader, 2, second.simulation(), data, READING);
        gradeErrors(grader, 3, third, data, START);
        gradeControls(grader, third);
    }

    private static void gradeRunOn(Grader grader, int number, Fit fit, String cause, String deathCause) {
        Simulation run = fit.model().simulateTo(DoGuiNg.EQUILIBRIUM_DAY);
        String name = "Simulation " + number + " run on: ";
        grader.value(
                name + "day of the peak",
                run.get(I).peakDay(),
                Remark.ifDiffers(cause).restsOn(READING));
        grader.value(
                name + "peak of active cases",
                run.get(I).peak(),
                Remark.ifDiffers(cause).restsOn(READING));
        grader.value(
                name + "final deaths",
                run.get(D).last(),
                Remark.ifDiffers(deathCause).restsOn(READING));
    }

    private static void gradeErrors(Grader grader, int number, Simulation run, CaseSeries data, String basis) {
        for (Measure measure : List.of(ACTIVE, DEATHS)) {
            double median = data.get(measure)
                    .combine(run.get(measure), (reported, model) -> Math.abs(model - reported))
                    .median();
            grader.value(
                    "Simulation " + number + ": median error in "
                            + measure.label().toLowerCase(Locale.ROOT),
                    median,
                    Remark.ifDiffers("The cause is unknown; the counts behind it are not printed.")
                            .restsOn(basis));
        }
    }

    private static void gradeControls(Grader grader, Simulation third) {
        Remark rounding = Remark.ifDiffers("The table's own σ_eff times 3.7 does not give its R.");
        grader.column("Table 7 σ_eff", third.rEff().map(r -> 1 - r / SIMULATION_3.r0()), rounding);
        grader.column("Table 7 R", third.rEff(), rounding);
        grader.value(
                "No further action: active cases on day 140",
                third.get(I).on(140),
                Remark.ifDiffers("The paper says 'about'. " + Grader.UNKNOWN).restsOn(START));
        grader.value(
                "No further action: deaths on day 180",
                third.get(D).on(180),
                Remark.ifDiffers("The paper says only that deaths exceed this, which they do.")
                        .restsOn(START));

        Remark start = Remark.ifDiffers(Grader.UNKNOWN).restsOn(START);
        List<Simulation> runs = DoGuiNg.gradeScenarios(grader, SIMULATION_3, 0.58, start, 116, 123, 130, 137);
        double reinstated = runs.get(0).rEff().last();
        grader.value("Table 7 σ_eff in the scenarios", 1 - reinstated / SIMULATION_3.r0(), rounding);
        grader.value("Table 7 R in the scenarios", reinstated, rounding);
        grader.value("Fewest active cases on day 400", runs.get(0).get(I).on(400), start);
        grader.value(
                "Most active cases on day 400", runs.get(runs.size() - 1).get(I).on(400), start);
    }
}
