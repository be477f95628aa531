package org.epinote.network;

import static org.epinote.network.Setting.BEDS;
import static org.epinote.network.Setting.EXPOSED_DAYS;
import static org.epinote.network.Setting.INFECTED_DAYS;
import static org.epinote.network.Setting.LEAKAGE;
import static org.epinote.network.Setting.QUARANTINE_RATE;
import static org.epinote.network.Setting.SEVERE_RATE;
import static org.epinote.network.Setting.TRAFFIC;
import static org.epinote.network.Setting.TRANSMISSION;
import static org.epinote.network.Setting.VACCINATION_RATE;
import static org.epinote.network.Setting.VACCINE_DAYS;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Small scenarios for tests. */
final class Networks {
    private Networks() {}

    static Scenario town(long people, long exposed) {
        return Scenario.of(
                "Town",
                "2021-01-01",
                List.of(Region.of("A", people).exposed(exposed).set(BEDS, 1e9)));
    }

    /** Two to six regions with their own delays, any steps, heavy one-way travel and every kind of policy. */
    static Scenario random(long seed) {
        Random random = new Random(seed);
        List<Region> regions = IntStream.range(0, 2 + random.nextInt(5))
                .mapToObj(i -> Region.of("R" + i, 1 + random.nextInt(random.nextBoolean() ? 40 : 200_000))
                        .exposed(i == 0 ? 1 + random.nextInt(3000) : 0)
                        .set(BEDS, 300 * random.nextDouble())
                        .set(EXPOSED_DAYS, 0.2 + 4 * random.nextDouble())
                        .set(INFECTED_DAYS, 1 + 6 * random.nextDouble())
                        .set(VACCINE_DAYS, 1 + random.nextInt(5)))
                .toList();
        List<Trip> trips = new ArrayList<>();
        for (Region from : regions) {
            for (Region to : regions) {
                for (String mode : List.of("air", "road")) {
                    if (!from.id().equals(to.id()) && (trips.size() < 2 || random.nextBoolean())) {
                        trips.add(new Trip(
                                from.id(), to.id(), mode, (double) from.population() * random.nextDouble() / 30));
                    }
                }
            }
        }
        double step = new double[] {0.125, 0.3, 0.5, 1, 1.5}[random.nextInt(5)];
        return Scenario.of("Random", "2021-01-01", regions)
                .trips(trips)
                .days(30)
                .seed(seed)
                .stepDays(step)
                .travelDays(step * (1 + random.nextDouble()))
                .set(TRANSMISSION, 0.6 * random.nextDouble())
                .set(QUARANTINE_RATE, 0.6 * random.nextDouble())
                .set(SEVERE_RATE, 0.3 * random.nextDouble())
                .policy(Policy.from(random.nextInt(20))
                        .set(VACCINATION_RATE, 0.6 * random.nextDouble())
                        .in("R1"))
                .policy(Policy.from(random.nextInt(10))
                        .until("2021-01-25")
                        .close("air")
                        .set(LEAKAGE, random.nextDouble())
                        .in("R0"))
                .policy(Policy.from(random.nextInt(10))
                        .set(TRAFFIC, random.nextDouble())
                        .repeat(1 + random.nextInt(4), 1 + random.nextInt(4)))
                .policy(Policy.from(2)
                        .set(TRANSMISSION, 0.01)
                        .whileBedsAbove(0.5)
                        .releaseAt(0.1));
    }
}
