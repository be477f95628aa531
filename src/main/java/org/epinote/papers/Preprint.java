package org.epinote.papers;

import static org.epinote.model.Compartment.D;
import static org.epinote.model.Compartment.E;
import static org.epinote.model.Compartment.I;

import org.epinote.fit.WindowedFit;
import org.epinote.model.Controls;
import org.epinote.model.Fatality;
import org.epinote.model.Model;
import org.epinote.model.Simulation;
import org.epinote.papers.Grader.Remark;
import org.epinote.series.CaseSeries;

/** The preprint of Do, Gui and Ng (2020), under the readings that give its numbers. */
final class Preprint {
    static final Model MODEL = DoGuiNg.model(Fatality.of(0.01).inShare(0.08, 0.02));
    static final WindowedFit SIMULATION_1 = WindowedFit.of(MODEL).windowDays(5);
    static final WindowedFit SIMULATION_2 = DoGuiNg.allFree(SIMULATION_1, 1, 7);
    static final Model SIMULATION_3 = MODEL.r0(5.2)
            .controls(Controls.multiplicative()
                    .on(25, 0.45)
                    .on(50, 0.43)
                    .on(52, 0.71)
                    .on(63, -3.90)
                    .on(79, 0.85)
                    .on(88, -4.40));

    private static final String READING = "Inferred: rows end windows; only I and D fitted.";

    private Preprint() {}

    static CaseSeries data() {
        return Study.PREPRINT.cases().between(DoGuiNg.DAY_1, DoGuiNg.DAY_106);
    }

    static void grade(Grader grader) {
        grader.column(
                "Table 3 R",
                SIMULATION_1.fit(data()).r(),
                Remark.ifDiffers(DoGuiNg.DATA).restsOn(READING));
        DoGuiNg.gradeAllFree(
                grader,
                "Table 5",
                SIMULATION_2.fit(data()),
                READING,
                "Only fatality over time to death is identifiable, and five days hold few deaths. Whether the authors' fatality or their counts differ is unknown.");

        Remark multiplied = Remark.ifDiffers(Grader.UNKNOWN).restsOn("Inferred: control actions multiply.");
        grader.column("Table 7 R", SIMULATION_3.simulateTo(108).rEff(), multiplied);
        grader.value(
                "Table 7 R in the scenarios",
                SIMULATION_3
                        .controls(SIMULATION_3.controls().on(115, 0.6))
                        .simulateTo(115)
                        .rEff()
                        .last(),
                multiplied);

        String scaled =
                "Every count falls short by about the same factor, so the paper's start was not the stated one.";
        gradeForecasts(grader, SIMULATION_3, Remark.ifDiffers(scaled).variant("stated start"));
        gradeForecasts(
                grader,
                SIMULATION_3.start(I, 3).start(E, 60),
                Remark.ifDiffers("The inferred start is only the nearest in whole people. What remains is unexplained.")
                        .restsOn("Inferred: I(0) = 3 and E(0) = 60.")
                        .variant("inferred start"));
    }

    private static void gradeForecasts(Grader grader, Model model, Remark remark) {
        Simulation run = model.simulateTo(180);
        grader.value("No further action: active cases on day 139", run.get(I).on(139), remark);
        grader.value("No further action: deaths on day 180", run.get(D).on(180), remark);
        DoGuiNg.gradeScenarios(grader, model, 0.6, remark, 115, 122, 129);
    }
}
