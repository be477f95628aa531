package org.epinote.papers;

import java.util.List;
import org.epinote.network.Policy;
import org.epinote.network.Setting;

/** The four control strategies in Table VIII of Kuzdeuov et al. (2020). */
public enum Strategy {
    COMPLETE_QUARANTINE("Complete quarantine", 0.10, 0, 0.02),
    BACK_TO_NORMAL("Back to normal", 0.16, 1, 0.02),
    NEW_NORMAL("New normal", 0.12, 1, 0.07),
    NEW_NORMAL_WITH_MONITORING("New normal with monitoring", 0.11, 1, 0.14);

    private final String label;
    private final double transmission;
    private final double traffic;
    private final double quarantineRate;

    Strategy(String label, double transmission, double traffic, double quarantineRate) {
        this.label = label;
        this.transmission = transmission;
        this.traffic = traffic;
        this.quarantineRate = quarantineRate;
    }

    /** The strategy as a national policy. The paper starts each on day 57. */
    public Policy from(int day) {
        return Policy.from(day)
                .set(Setting.TRANSMISSION, transmission)
                .set(Setting.TRAFFIC, traffic)
                .set(Setting.QUARANTINE_RATE, quarantineRate);
    }

    /** The paper's intermittent quarantine: no travel, and transmission 0.19 and 0.05 by turns, open first. */
    public static List<Policy> intermittent(int fromDay, int periodDays) {
        return List.of(
                Policy.from(fromDay).set(Setting.TRANSMISSION, 0.19).set(Setting.TRAFFIC, 0),
                Policy.from(fromDay + periodDays)
                        .set(Setting.TRANSMISSION, 0.05)
                        .repeat(periodDays, periodDays));
    }

    @Override
    public String toString() {
        return label;
    }
}
