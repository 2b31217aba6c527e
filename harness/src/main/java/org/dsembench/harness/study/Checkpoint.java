package org.dsembench.harness.study;

import java.util.List;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * What a run would have given had it stopped early. With these a reference that comes later can score the run, even
 * when its draws are gone.
 *
 * @param draws per chain
 * @param cpuSeconds of all chains until then, warm-up included
 * @param evaluations likewise; NaN if the sampler does not count them
 * @param moments of the draws until then, in the order of the run's estimates
 */
public record Checkpoint(int draws, double cpuSeconds, double evaluations, List<Moments> moments) {
    public Checkpoint {
        moments = List.copyOf(moments);
    }

    /**
     * One parameter's mean and SD (with divisor n), relative to the run's final estimate so that single precision does.
     *
     * @param shift the mean less the final mean, in units
     * @param spread the SD in units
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
