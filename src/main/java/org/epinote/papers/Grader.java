package org.epinote.papers;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.epinote.internal.Numbers;
import org.epinote.internal.Require;
import org.epinote.papers.Scorecard.Verdict;
import org.epinote.series.Sample;
import org.epinote.series.TimeSeries;

/** Takes computed values and judges them. Published figures enter only here, so no computation can lean on one. */
final class Grader {
    static final String UNKNOWN = "The cause is unknown.";

    private static final double RELATIVE_TOLERANCE = 0.05;
    /** Enough to judge by, and few enough to come out the same on every machine. */
    private static final MathContext DIGITS = new MathContext(5);

    /** What a result rests on, and what to say if it differs. */
    record Remark(String variant, String basis, String cause) {
        static Remark ifDiffers(String cause) {
            return new Remark("", "", cause);
        }

        Remark restsOn(String text) {
            return new Remark(variant, text, cause);
        }

        /** Tells apart two readings of the same published figure. */
        Remark variant(String name) {
            return new Remark(" (" + name + ")", basis, cause);
        }
    }

    private final Study study;
    private final Map<String, BigDecimal> printed;
    private final Set<String> graded = new HashSet<>();
    private final List<Scorecard.Entry> entries = new ArrayList<>();

    Grader(Study study) {
        this.study = study;
        printed = study.printed();
    }

    void value(String item, double computed, Remark remark) {
        BigDecimal published = printed(item);
        add(
                item,
                computed,
                Math.max(
                        RELATIVE_TOLERANCE * published.abs().doubleValue(),
                        published.ulp().doubleValue() / 2),
                Verdict.REPRODUCED,
                remark);
    }

    /** Grades a table column on each day that the paper prints. */
    void column(String column, TimeSeries computed, Remark remark) {
        for (int day : study.publishedByDay(column).days()) {
            value(column + ", day " + day, computed.on(day), remark);
        }
    }

    void random(String item, Sample runs, Remark remark) {
        double low = runs.quantile(0.025);
        double high = runs.quantile(0.975);
        String range = "Central 95% of " + Numbers.readable(runs.values().length) + " runs: " + Numbers.readable(low)
                + " to " + Numbers.readable(high) + ". ";
        add(
                item,
                runs.median(),
                printed(item).doubleValue() < runs.median() ? runs.median() - low : high - runs.median(),
                Verdict.CONSISTENT,
                remark.restsOn(range + remark.basis));
    }

    private void add(String item, double computed, double tolerance, Verdict ifWithin, Remark remark) {
        double published = printed(item).doubleValue();
        double shown = new BigDecimal(Require.finite(item, computed), DIGITS).doubleValue();
        double allowed = new BigDecimal(tolerance, DIGITS).doubleValue();
        boolean within = Math.abs(shown - published) <= allowed;
        graded.add(item);
        entries.add(new Scorecard.Entry(
                study.paper(),
                item + remark.variant,
                published,
                shown,
                allowed,
                within ? ifWithin : Verdict.DIFFERS,
                ((within ? "" : remark.cause + " ") + remark.basis).strip()));
    }

    private BigDecimal printed(String item) {
        return Objects.requireNonNull(printed.get(item), item);
    }

    Scorecard scorecard() {
        List<String> missed =
                printed.keySet().stream().filter(item -> !graded.contains(item)).toList();
        if (!missed.isEmpty()) {
            throw new IllegalStateException("Published but not computed: " + missed);
        }
        return new Scorecard(entries);
    }
}
