package org.dsembench.samplers.gibbs;

/** One step of a sweep. */
@FunctionalInterface
interface Update {
    /** Takes the step, tuning itself only while {@code adapting}. */
    void run(boolean adapting);
}
