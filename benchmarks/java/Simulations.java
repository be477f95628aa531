import java.lang.ref.Reference;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.epinote.network.Batch;
import org.epinote.network.Region;
import org.epinote.network.Scenario;
import org.epinote.network.Setting;
import org.epinote.network.Trip;
import org.epinote.papers.Scenarios;
import org.epinote.papers.Strategy;

/** The exact sampler's speed, how it scales, and what fits in the heap. */
final class Simulations {
    private static final int LINKS_EACH = 8;

    private Simulations() {}

    public static void main(String[] args) {
        Scenario normal =
                Scenarios.kazakhstan().policy(Strategy.BACK_TO_NORMAL.from(57)).days(180);
        time("lombardy", Scenarios.lombardy().runs(1000));
        time("kazakhstan", Scenarios.kazakhstan().runs(1000));
        time("back-to-normal", normal.runs(40));

        Scenario small = ring(100).days(365);
        Scenario large = ring(1000).days(365);
        Clock.report("bytes-100", retained(small::run));
        Clock.report("bytes-1000", retained(large::run));
        Clock.report("seconds-1000", Clock.once(large::run));
        Clock.report(
                "time-ratio",
                10 * Clock.ratio(large::run, () -> IntStream.range(0, 10).forEach(i -> small.run())));
        Clock.report(
                "bytes-ensemble",
                retained(() -> Scenarios.lombardy().runs(10_000).ensemble()));
    }

    private static void time(String name, Scenario scenario) {
        Batch single = Batch.of(scenario).threads(1);
        Clock.report(name, Clock.seconds(single::ensemble) / scenario.runs());
        Clock.report(name + "-speed-up", Clock.ratio(single::ensemble, single.threads(2)::ensemble));
    }

    /** Alike regions, all seeded, each linked to its nearest in a ring, so that the work in each is the same at any size. */
    private static Scenario ring(int count) {
        List<Region> regions = IntStream.range(0, count)
                .mapToObj(i -> Region.of("R" + i, 200_000).exposed(10).set(Setting.BEDS, 200))
                .toList();
        List<Trip> trips = IntStream.range(0, count)
                .boxed()
                .flatMap(i -> IntStream.rangeClosed(-LINKS_EACH / 2, LINKS_EACH / 2)
                        .filter(hop -> hop != 0)
                        .mapToObj(hop -> new Trip("R" + i, "R" + Math.floorMod(i + hop, count), "road", 100)))
                .toList();
        return Scenario.of("Ring", "2020-01-01", regions).trips(trips).set(Setting.TRANSMISSION, 0.12);
    }

    private static double retained(Supplier<Object> work) {
        long before = usedHeap();
        Object result = work.get();
        try {
            return (double) (usedHeap() - before);
        } finally {
            Reference.reachabilityFence(result);
        }
    }

    private static long usedHeap() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
