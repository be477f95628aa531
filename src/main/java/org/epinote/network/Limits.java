package org.epinote.network;

/** The sizes beyond which a scenario is refused before any work starts. */
final class Limits {
    static final int REGIONS = 10_000;
    static final int TRIPS = 1_000_000;
    static final int POLICIES = 10_000;
    static final int DAYS = 3650;
    static final int STEPS_A_DAY = 1000;
    static final int RUNS = 100_000;
    static final int THREADS = 256;
    /** Everyone together, so that any count fits in an int. */
    static final long PEOPLE = 2_000_000_000;
    /** Regions times the steps in their delays. */
    static final long COHORTS = 20_000_000;
    /** Regions times days in a run, or runs times days times kept series in an ensemble: about 400 MB. */
    static final long RECORDED_DAYS = 4_000_000;

    private Limits() {}
}
