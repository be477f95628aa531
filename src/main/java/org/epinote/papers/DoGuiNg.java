package org.epinote.papers;

import static org.epinote.model.Compartment.D;
import static org.epinote.model.Compartment.E;
import static org.epinote.model.Compartment.I;
import static org.epinote.model.Parameter.DEATH_DAYS;
import static org.epinote.model.Parameter.FATALITY;
import static org.epinote.model.Parameter.INCUBATION_DAYS;
import static org.epinote.model.Parameter.RECOVERY_DAYS;
import static org.epinote.model.Parameter.TRANSMISSION;

import java.util.ArrayList;
import java.util.List;
import org.epinote.fit.Fit;
import org.epinote.fit.WindowedFit;
import org.epinote.model.Fatality;
import org.epinote.model.Model;
import org.epinote.model.Seird;
import org.epinote.model.Simulation;
import org.epinote.papers.Grader.Remark;

/** What the PeerJ paper and its preprint share. */
final class DoGuiNg {
    static final String DAY_1 = "2020-03-13";
    static final String DAY_106 = "2020-06-26";
    static final String DAY_108 = "2020-06-28";
    /** By this day every epidemic in the two papers has run its course. */
    static final int EQUILIBRIUM_DAY = 2000;

    static final String DATA = "The cause is unknown; the authors' counts are not printed.";

    private DoGuiNg() {}

    static Model model(Fatality fatality) {
        return Seird.closed(18.8e6)
                .set(FATALITY, fatality.mean())
                .r0(3)
                .start(E, 40)
                .start(I, 2)
                .dayOne(DAY_1);
    }

    static WindowedFit allFree(WindowedFit fit, double leastIncubationDays, double mostIncubationDays) {
        return fit.free(TRANSMISSION, 0.01, 1)
                .free(INCUBATION_DAYS, leastIncubationDays, mostIncubationDays)
                .free(RECOVERY_DAYS, 1, 60)
                .free(DEATH_DAYS, 1, 60);
    }

    static void gradeAllFree(Grader grader, String table, Fit fit, String basis, String deathCause) {
        Remark data = Remark.ifDiffers(DATA).restsOn(basis);
        grader.column(table + " R", fit.r(), data);
        grader.column(table + " incubation days", fit.get(INCUBATION_DAYS), data);
        grader.column(table + " recovery days", fit.get(RECOVERY_DAYS), data);
        grader.column(
                table + " days to death",
                fit.get(DEATH_DAYS),
                Remark.ifDiffers(deathCause).restsOn(basis));
    }

    /** Grades the scenarios that add one action to the model's schedule, and returns their courses. */
    static List<Simulation> gradeScenarios(Grader grader, Model model, double efficacy, Remark remark, int... days) {
        List<Simulation> runs = new ArrayList<>();
        for (int day : days) {
            Simulation run = model.controls(model.controls().on(day, efficacy)).simulateTo(EQUILIBRIUM_DAY);
            runs.add(run);
            grader.value(
                    "Peak of active cases, scenario " + runs.size(), run.get(I).peak(), remark);
            grader.value("Day of the peak, scenario " + runs.size(), run.get(I).peakDay(), remark);
            grader.value("Final deaths, scenario " + runs.size(), run.get(D).last(), remark);
        }
        return runs;
    }
}
