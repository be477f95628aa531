package org.epinote.papers;

import java.util.function.BiConsumer;
import org.epinote.network.Batch;
import org.epinote.network.Ensemble;
import org.epinote.network.Quantity;
import org.epinote.network.Sampler;
import org.epinote.network.Scenario;
import org.epinote.papers.Grader.Remark;

/** Kuzdeuov et al. (2020). Each published figure is one run, so it is placed in an ensemble under both samplers. */
final class Kuzdeuov {
    private static final String ALMATY_CITY = "AAK";

    private Kuzdeuov() {}

    static void gradeLombardy(Grader grader) {
        underBothSamplers(Scenarios.lombardy(), (scenario, remark) -> {
            Ensemble runs = scenario.ensemble();
            grader.random("Lombardy: peak of infected", runs.peak(Quantity.INFECTED), remark);
            grader.random(
                    "Lombardy: day of the peak",
                    runs.peakDay(Quantity.INFECTED),
                    new Remark(
                            remark.variant(),
                            remark.basis(),
                            "The paper dates its peak 'around' this day. " + Grader.UNKNOWN));
            grader.random("Lombardy: deaths on day 180", runs.on(Quantity.DEAD, 180), remark);
        });
    }

    static void gradeKazakhstan(Grader grader) {
        underBothSamplers(Scenarios.kazakhstan(), (scenario, remark) -> {
            Ensemble runs = Batch.of(scenario).keep(ALMATY_CITY).ensemble();
            grader.random("Kazakhstan: deaths on day 57", runs.on(Quantity.DEAD, 57), remark);
            grader.random("Almaty city: deaths on day 57", runs.in(ALMATY_CITY).on(Quantity.DEAD, 57), remark);
            grader.random(
                    "Almaty city: infected by day 57",
                    runs.in(ALMATY_CITY).on(Quantity.EVER_INFECTED, 57),
                    remark.restsOn(remark.basis() + " Inferred: it counts I and all later states."));
        });
    }

    private static void underBothSamplers(Scenario scenario, BiConsumer<Scenario, Remark> grade) {
        grade.accept(
                scenario.sampler(Sampler.ROUNDING).runs(200),
                Remark.ifDiffers("The published run lies beyond the upper tail. " + Grader.UNKNOWN)
                        .restsOn("Inferred: the paper used its authors' public rounding rule.")
                        .variant("rounding sampler"));
        grade.accept(
                scenario.sampler(Sampler.EXACT).runs(1000),
                Remark.ifDiffers(
                                "The authors' sampler lets ageing pre-empt severity at small counts, which the model as printed does not.")
                        .variant("exact sampler"));
    }
}
