package org.dsembench.samplers.nuts;

/** Dual averaging of the step size towards a target acceptance (Hoffman and Gelman 2014), with Stan's constants. */
public final class StepSizeAdaptation {
    private static final double GAMMA = 0.05;
    private static final double KAPPA = 0.75;
    private static final double T0 = 10;

    private final double target;
    private final double mu;
    private int count;
    private double meanShortfall;
    private double averaged;

    /** Adaptation that explores around ten times the given step size. */
    public StepSizeAdaptation(double target, double stepSize) {
        this.target = target;
        mu = Math.log(10 * stepSize);
        averaged = Math.log(stepSize);
    }

    /** The step size to try next, after an iteration with this acceptance. */
    public double learn(double acceptance) {
        count++;
        meanShortfall += (target - Math.min(1, acceptance) - meanShortfall) / (count + T0);
        double logStep = mu - meanShortfall * Math.sqrt(count) / GAMMA;
        averaged += Math.pow(count, -KAPPA) * (logStep - averaged);
        return Math.exp(logStep);
    }

    /** The step size to sample with. */
    public double result() {
        return Math.exp(averaged);
    }
}
