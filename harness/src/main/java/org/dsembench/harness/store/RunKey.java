package org.dsembench.harness.store;

/**
 * What identifies a run.
 *
 * @param replicate counted from 1
 * @param sampler the sampler's label
 */
public record RunKey(String experiment, Factors factors, int replicate, String sampler) {
    RunKey withReplicate(int other) {
        return new RunKey(experiment, factors, other, sampler);
    }

    @Override
    public String toString() {
        return experiment + " (" + factors + ") replicate " + replicate + ", " + sampler;
    }
}
