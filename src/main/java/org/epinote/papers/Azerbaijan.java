package org.epinote.papers;

import org.epinote.papers.Grader.Remark;
import org.epinote.series.CaseSeries;
import org.epinote.series.Growth;
import org.epinote.series.LinearTrend;
import org.epinote.series.Measure;
import org.epinote.series.TimeSeries;

/** Aliyeva, Rzayeva and Azizova. Its Euler run is only drawn, so it has no figure to grade. */
final class Azerbaijan {
    private Azerbaijan() {}

    /** 4 May to 30 June 2020, which is t = 1 to 58. */
    static CaseSeries data() {
        return Study.AZERBAIJAN.cases().between("2020-05-04", "2020-06-30");
    }

    static void grade(Grader grader) {
        CaseSeries data = data();
        TimeSeries fresh = data.get(Measure.NEW_CASES);
        LinearTrend trend = LinearTrend.of(fresh);
        Remark source = Remark.ifDiffers(
                "The paper used Worldometer's counts and these are Johns Hopkins'. The gap is under two cases a day.");
        grader.value("Slope of daily new cases", trend.slopePerDay(), source);
        grader.value("Intercept in equation 5", trend.intercept(), source);
        grader.value("Intercept in the text", trend.intercept(), source);
        grader.value("R² of the trend", trend.rSquared(), source);
        grader.value(
                "Unexplained variance (%)",
                100 * (1 - trend.rSquared()),
                Remark.ifDiffers("The paper used Worldometer's counts and these are Johns Hopkins'."));
        grader.value("Forecast y(72)", trend.on(72), source);
        grader.value("Forecast y(108)", trend.on(108), source);

        Remark inside = Remark.ifDiffers(Grader.UNKNOWN)
                .restsOn("Inferred: only ratios wholly inside the period are averaged.");
        grader.value("Mean growth factor", Growth.factor(fresh).mean(), inside);
        grader.value("Mean four-day Rt", Growth.fourDayRt(fresh).mean(), inside);

        Remark share = Remark.ifDiffers(
                        "The paper states no denominator, and the country's population is not the one it used.")
                .restsOn("Taken over a population of 10,139,177.");
        TimeSeries percent = data.get(Measure.ACTIVE).map(active -> 100 * active / 10_139_177);
        grader.value("Active share on 20 June (%)", percent.on("2020-06-20"), share);
        grader.value("Active share a week later (%)", percent.on("2020-06-27"), share);
        grader.value(
                "Probability of infection at the end of June",
                1 - data.get(Measure.CONFIRMED).last() / 10_139_177,
                Remark.ifDiffers(Grader.UNKNOWN)
                        .restsOn("Inferred: equation 2 takes confirmed cases over a population of 10,139,177."));
    }
}
