package org.epinote.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.epinote.internal.Parallel;
import org.epinote.internal.Require;

/**
 * How to carry out a scenario's runs. Run k depends only on the seed and k, so no option here changes a result. Each
 * step returns a new batch.
 */
public final class Batch {
    private final Scenario scenario;
    private final int firstRun;
    private final int threads;
    private final List<String> kept;

    private Batch(Scenario scenario, int firstRun, int threads, List<String> kept) {
        this.scenario = scenario;
        this.firstRun = firstRun;
        this.threads = threads;
        this.kept = kept;
    }

    /** Runs 1 to {@link Scenario#runs()}, on all cores. */
    public static Batch of(Scenario scenario) {
        scenario.layout();
        return new Batch(scenario, 1, Parallel.cores(), List.of());
    }

    /** Starts at another number, so that machines can each take a range and {@link Ensemble#merge} them. */
    public Batch firstRun(int number) {
        return new Batch(
                scenario, Require.within("firstRun", number, 1, Integer.MAX_VALUE - Limits.RUNS), threads, kept);
    }

    public Batch threads(int count) {
        return new Batch(scenario, firstRun, Require.within("threads", count, 1, Limits.THREADS), kept);
    }

    /** Keeps every run's course in these regions too. Of other regions an ensemble keeps only the mean. */
    public Batch keep(String... regionIds) {
        Arrays.stream(regionIds).forEach(scenario::region);
        return new Batch(
                scenario,
                firstRun,
                threads,
                Stream.concat(kept.stream(), Arrays.stream(regionIds))
                        .distinct()
                        .toList());
    }

    /** Hands over each run in order, on the calling thread, and keeps none. */
    public void forEach(Consumer<Run> consumer) {
        each(number -> scenario.start(number).continueTo(scenario.days()), consumer);
    }

    public Ensemble ensemble() {
        Ensemble.requireRoom(scenario, scenario.runs(), kept.size());
        Layout layout = scenario.layout();
        int[] keptIndices = kept.stream().mapToInt(layout::index).toArray();
        record Result(Ensemble.Member member, List<Simulator.Day> days) {}
        List<Ensemble.Member> members = new ArrayList<>();
        double[][] sums = new double[scenario.days() + 1][layout.regions * Quantity.COUNT];
        IntFunction<Result> job = number -> {
            List<Simulator.Day> days = new ArrayList<>();
            Simulator.atStart(scenario, number).runTo(scenario.days(), days::add);
            return new Result(Ensemble.Member.of(number, days, keptIndices), days);
        };
        if (scenario.sampler() == Sampler.MEAN_FIELD) {
            Result only = job.apply(firstRun);
            job = number -> new Result(
                    new Ensemble.Member(number, only.member.courses(), only.member.daysOverCapacity()), only.days);
        }
        each(job, result -> {
            members.add(result.member);
            for (int day = 0; day < sums.length; day++) {
                Ensemble.addTo(sums[day], result.days.get(day).counts());
            }
        });
        return new Ensemble(scenario, kept, members, sums);
    }

    private <T> void each(IntFunction<T> job, Consumer<T> consumer) {
        // Runs wait in memory for their turn, so fewer may get ahead the larger they are.
        long size = (long) scenario.regions().size() * (scenario.days() + 1);
        int ahead = (int) Math.max(1, Math.min(16L * threads, Limits.RECORDED_DAYS / 4 / size));
        Parallel.forEach(
                "Runs", scenario.runs(), Math.min(threads, ahead), ahead, i -> job.apply(firstRun + i), consumer);
    }

    @Override
    public String toString() {
        return "Runs " + firstRun + " to " + (firstRun + scenario.runs() - 1) + " of " + scenario.name() + " on "
                + threads + " thread(s)";
    }
}
