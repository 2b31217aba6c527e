package org.dsembench.harness.study;

import org.dsembench.harness.model.descriptor.Condition;

/**
 * What identifies a run.
 *
 * @param replicate the dataset's number, counted from 1
 * @param sampler the sampler's label
 */
public record RunKey(String experiment, Condition condition, int replicate, String sampler) {
    public RunKey withReplicate(int other) {
        return new RunKey(experiment, condition, other, sampler);
    }

    @Override
    public String toString() {
        return experiment + " (" + condition + ") replicate " + replicate + ", " + sampler;
    }
}
