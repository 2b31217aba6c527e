package org.dsembench.harness.study;

import java.util.List;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * What a run would have given had it stopped early. With checkpoints, a reference posterior that is made later can score the run, even
 * when its draws are gone.
 *
 * @param draws the number of draws per chain
 * @param cpuSeconds the CPU time of all chains until then, warm-up included
 * @param evaluations the gradients or sweeps until then; NaN if the sampler does not count them
 * @param moments the means and SDs of the draws until then, in the order of the run's estimates
 */
public record Checkpoint(int draws, double cpuSeconds, double evaluations, List<Moments> moments) {
    public Checkpoint {
        moments = List.copyOf(moments);
    }

    /**
     * One parameter's mean and SD (with divisor n), relative to the run's final estimate so that single precision is enough.
     *
     * @param shift the mean minus the final mean, divided by the final SD
     * @param spread the SD divided by the final SD
     */
    public record Moments(float shift, float spread) {
        public static Moments of(double mean, double sd, Summary last) {
            return new Moments((float) ((mean - last.mean()) / unit(last)), (float) (sd / unit(last)));
        }

        public double mean(Summary last) {
            return last.mean() + shift * unit(last);
        }

        public double sd(Summary last) {
            return spread * unit(last);
        }

        private static double unit(Summary last) {
            return last.sd() > 0 ? last.sd() : 1;
        }
    }
}
