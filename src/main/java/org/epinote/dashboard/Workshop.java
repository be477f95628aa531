package org.epinote.dashboard;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.epinote.BadInputException;
import org.epinote.internal.Parallel;
import org.epinote.internal.Require;
import org.epinote.network.Batch;
import org.epinote.network.Ensemble;
import org.epinote.network.Run;
import org.epinote.network.Scenario;
import org.epinote.papers.Scenarios;

/** Runs the page's simulations within limits of size and time, and remembers the last few. */
final class Workshop implements AutoCloseable {
    static final int BAND_RUNS = 20;

    private static final int MOST_REGION_DAYS = 200_000;
    private static final int MOST_SECONDS = 20;
    private static final int KEPT_RUNS = 12;

    private final ExecutorService workers = Executors.newCachedThreadPool(Parallel.daemons());
    private final Map<Plan, Run> recent = lastUsed(KEPT_RUNS);
    private final Map<String, Future<?>> bandsByTab = new ConcurrentHashMap<>();

    /** A map that forgets its least recently used entries. */
    static <K, V> Map<K, V> lastUsed(int most) {
        return Collections.synchronizedMap(new LinkedHashMap<>(most, 0.75f, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
                return size() > most;
            }
        });
    }

    Run run(Plan plan, Scenario base) {
        Run run = recent.get(plan);
        if (run == null) {
            run = await(workers.submit(() -> small(plan.apply(base)).run()));
            recent.put(plan, run);
        }
        return run;
    }

    /** Runs a large epidemic while the page loads, so that the user's first changes meet compiled code. */
    void warmUp() {
        Future<?> unused = workers.submit(() -> Batch.of(
                        Scenarios.kazakhstan().policies(List.of()).days(120).runs(4))
                .threads(1)
                .ensemble());
    }

    /** One thread only, so that a control change never waits for a band. */
    Ensemble bands(String tab, Scenario scenario, String region) {
        cancelBands(tab);
        Future<Ensemble> work = workers.submit(() -> Batch.of(small(scenario).runs(BAND_RUNS))
                .threads(1)
                .keep(region)
                .ensemble());
        bandsByTab.put(tab, work);
        try {
            return await(work);
        } finally {
            bandsByTab.remove(tab, work);
        }
    }

    void cancelBands(String tab) {
        Future<?> work = bandsByTab.remove(tab);
        if (work != null) {
            work.cancel(true);
        }
    }

    private static Scenario small(Scenario scenario) {
        Require.that(
                (long) scenario.regions().size() * scenario.days() <= MOST_REGION_DAYS,
                "%,d regions for %,d days are over the dashboard's limit of %,d region-days. Use fewer days, or 'epinote simulate'.",
                scenario.regions().size(),
                scenario.days(),
                MOST_REGION_DAYS);
        return scenario;
    }

    private static <T> T await(Future<T> work) {
        try {
            return work.get(MOST_SECONDS, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            throw new BadInputException(
                    "That takes over the dashboard's limit of " + MOST_SECONDS
                            + " s. Use fewer days or a longer step, or 'epinote simulate'.",
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } catch (ExecutionException e) {
            throw Parallel.unwrap(e);
        } finally {
            work.cancel(true);
        }
    }

    @Override
    public void close() {
        workers.shutdownNow();
    }
}
