package org.epinote.network;

import java.util.List;

/** The settings and closures in force in one region. Rates are held as probabilities for one step. */
final class Conditions {
    private final double[] values;
    private long closedModes;
    boolean lockedDown;

    double transmission;
    double quarantine;
    double severity;
    double vaccination;
    double immunity;
    double vaccineEfficacy;
    private double exposedWeight;
    private double quarantinedWeight;
    private double severeWeight;

    Conditions(double[] base) {
        values = base.clone();
    }

    void apply(Policy policy, List<String> modes) {
        policy.settings.forEach((setting, value) -> values[setting.ordinal()] = value);
        policy.closures.forEach((mode, closed) -> {
            long bit = 1L << modes.indexOf(mode);
            closedModes = closed ? closedModes | bit : closedModes & ~bit;
        });
        lockedDown |= policy.isTriggered();
    }

    void settle(double stepDays) {
        transmission = get(Setting.TRANSMISSION) * stepDays;
        quarantine = get(Setting.QUARANTINE_RATE) * stepDays;
        severity = get(Setting.SEVERE_RATE) * stepDays;
        vaccination = get(Setting.VACCINATION_RATE) * stepDays;
        immunity = get(Setting.IMMUNITY);
        vaccineEfficacy = get(Setting.VACCINE_EFFICACY);
        exposedWeight = get(Setting.EXPOSED_INFECTIOUSNESS);
        quarantinedWeight = get(Setting.QUARANTINED_INFECTIOUSNESS);
        severeWeight = get(Setting.SEVERE_INFECTIOUSNESS);
    }

    double get(Setting setting) {
        return values[setting.ordinal()];
    }

    boolean isClosed(int mode) {
        return ((closedModes >>> mode) & 1) == 1;
    }

    double openness(int mode) {
        return isClosed(mode) ? get(Setting.LEAKAGE) : 1;
    }

    /** The probability that a susceptible person is exposed in a step: the paper's equations 1 and 2. */
    double risk(double exposed, double quarantined, double infected, double isolatedOrSevere, double alive) {
        double weighted =
                infected + exposedWeight * exposed + quarantinedWeight * quarantined + severeWeight * isolatedOrSevere;
        return weighted > 0 ? Math.min(1, transmission * weighted / alive) : 0;
    }

    double mortality(double severe) {
        return get(severe < get(Setting.BEDS) ? Setting.MORTALITY : Setting.MORTALITY_WHEN_FULL);
    }
}
