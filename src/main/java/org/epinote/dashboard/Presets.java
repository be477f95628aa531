package org.epinote.dashboard;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.epinote.internal.Names;
import org.epinote.network.Policy;
import org.epinote.network.Scenario;
import org.epinote.network.Setting;
import org.epinote.papers.Strategy;

/** The strategies that the page offers by name. */
final class Presets {
    private static final Map<String, BiFunction<Scenario, Integer, Scenario>> ALL = all();

    private Presets() {}

    static List<String> names() {
        return List.copyOf(ALL.keySet());
    }

    static Scenario apply(String name, Scenario scenario, int day) {
        return Objects.requireNonNull(ALL.get(Names.choose("strategy", name, names())))
                .apply(scenario, day);
    }

    private static Map<String, BiFunction<Scenario, Integer, Scenario>> all() {
        Map<String, BiFunction<Scenario, Integer, Scenario>> all = new LinkedHashMap<>();
        for (Strategy strategy : Strategy.values()) {
            all.put(strategy.toString(), (scenario, day) -> scenario.override(strategy.from(day)));
        }
        all.put("Quarantine every other week", (scenario, day) -> intermittent(scenario, day, 7));
        all.put("Quarantine every other month", (scenario, day) -> intermittent(scenario, day, 30));
        all.put(
                "Lock down where beds are half full",
                (scenario, day) -> scenario.policy(Policy.from(day)
                        .set(Setting.TRANSMISSION, 0.05)
                        .set(Setting.TRAFFIC, 0)
                        .whileBedsAbove(0.5)));
        return all;
    }

    private static Scenario intermittent(Scenario scenario, int day, int periodDays) {
        List<Policy> policies = Strategy.intermittent(day, periodDays);
        return scenario.override(policies.get(0)).policy(policies.get(1));
    }
}
