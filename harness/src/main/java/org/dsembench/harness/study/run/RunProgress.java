package org.dsembench.harness.study.run;

import java.util.List;
import java.util.Optional;

/**
 * How far a run has come at one moment.
 *
 * @param shared the work that the chains share, which has no draws
 * @param roundDraws the draws per chain at which the present round of sampling ends
 * @param lastTest the latest test of a rule that samples until an ESS
 */
public record RunProgress(Counts shared, List<Counts> chains, int roundDraws, Optional<EssTest> lastTest) {
    /**
     * What one chain has done.
     *
     * @param seconds the wall time that it has spent on a core
     * @param maxEvaluations the count at which it will be stopped; may be infinite
     */
    public record Counts(double seconds, int draws, long evaluations, double maxEvaluations) {}

    /**
     * The diagnostics when the rule was tested.
     *
     * @param draws the draws per chain at that time
     * @param ess the smallest bulk- or tail-ESS
     * @param rhat the largest R-hat
     * @param maxDraws the most draws that a chain may have
     */
    public record EssTest(int draws, double ess, double rhat, double target, int maxDraws) {}
}
