package org.epinote.network;

/** The people of every region, and one sampler's way of moving them. */
interface Engine {
    /** Takes over a region's people. */
    void load(int region, Census census);

    Census census(int region);

    /** Runs a region for some steps. Regions meet only in {@link #travel}, so each can run ahead on its own. */
    void step(int region, int steps, Conditions conditions);

    /** One round of travel, in which everyone leaves before anyone arrives. */
    void travel(Regime regime);

    /** Writes a region's nine states and its vaccine-immune, in the order of {@link Quantity}, from an offset on. */
    void count(int region, double[] out, int offset);

    /** Forgets whatever a {@link Census} does not hold, so that a run resumed here draws the same numbers. */
    default void endDay() {}
}
