package org.epinote.network;

import java.util.List;

/** One region's people between steps, as engines hand them over and checkpoints keep them. Cohorts run from youngest to oldest. */
record Census(
        double susceptible,
        double recovered,
        double vaccineImmune,
        double dead,
        double[] vaccinated,
        double[] exposed,
        double[] quarantined,
        double[] infected,
        double[] isolated,
        double[] severe) {

    static Census atStart(Layout layout, int r) {
        Region region = layout.scenario.regions().get(r);
        double[] exposed = new double[layout.exposedSteps[r]];
        exposed[0] = (double) region.exposed();
        int steps = layout.infectedSteps[r];
        return new Census(
                (double) region.population(),
                0,
                0,
                0,
                new double[layout.vaccineSteps[r]],
                exposed,
                new double[exposed.length],
                new double[steps],
                new double[steps],
                new double[steps]);
    }

    List<double[]> stages() {
        return List.of(vaccinated, exposed, quarantined, infected, isolated, severe);
    }
}
