package org.epinote.network;

/** The people of every region, and one sampler's way of moving them. */
interface Engine {
    /** Takes over a region's people. */
    void load(int region, Census census);

    Census census(int region);

    /** Runs a region for some steps. Regions meet only in {@link #arrive}, so each can run ahead on its own. */
    void step(int region, int steps, Conditions conditions);

    /** Settles who leaves a region in this round. It follows the region's steps at once, while its cohorts are in the cache. */
    void depart(int origin, Regime regime);

    /** Ends the round, once every region has departed. */
    void arrive(Regime regime);

    /** Writes a region's nine states and its vaccine-immune, in the order of {@link Quantity}, from an offset on. */
    void count(int region, double[] out, int offset);

    /** Forgets whatever a {@link Census} does not hold, so that a run resumed here draws the same numbers. */
    default void endDay() {}
}
