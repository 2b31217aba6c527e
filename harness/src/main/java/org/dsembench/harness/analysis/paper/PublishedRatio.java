package org.dsembench.harness.analysis.paper;

import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.ranking.Pairing;

/** The bulk-ESS of one of the paper's samplers divided by another's under the same condition, here and in the paper. */
public record PublishedRatio(PublishedMatch first, PublishedMatch second) {
    public Pairing pairing() {
        return new Pairing(first.ours(), second.ours());
    }

    public double paperPerMinute() {
        return first.paperEssPerMinute() / second.paperEssPerMinute();
    }

    public double paperPerEvaluation() {
        return first.paperEssPerEvaluation() / second.paperEssPerEvaluation();
    }

    public double oursPerMinute() {
        return pairing().ratios(JudgedRun::essPerMinute).median();
    }

    public double oursPerEvaluation() {
        return pairing().ratios(JudgedRun::essPerEvaluation).median();
    }

    /** Whether the sampler that is ahead per minute in the paper is behind here. */
    public boolean isReversed() {
        return Math.log(oursPerMinute()) * Math.log(paperPerMinute()) < 0;
    }
}
