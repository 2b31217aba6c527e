package org.dsembench.harness.analysis.paper;

import java.util.List;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.NumberSample;

/** One of a study's cells, and the row of the paper's simulation results that it should reproduce. */
public record PublishedMatch(CellRuns ours, PublishedRow paper) {
    /** An ESS within this factor of the paper's reproduces it. */
    public static final double TOLERANCE = 1.5;

    /** How many of the matches reproduce the paper's ESS. */
    public static long reproduced(List<PublishedMatch> matches) {
        return matches.stream().filter(PublishedMatch::reproduces).count();
    }

    /** Whether our sampler is the one that the paper describes, and not a stand-in. */
    public boolean isLiteral() {
        return ours.sampler().equals(paper.sampler());
    }

    /** Our number of draws divided by the paper's. Dividing our ESS by this scales it to the paper's length. */
    public double drawShare() {
        return ours.draws() / (paper.number("chains") * paper.number("draws"));
    }

    /** Each run's bulk-ESS, scaled to the paper's number of draws, divided by the paper's median. */
    public NumberSample bulkRatios() {
        return ours.sample(run -> run.essBulk() / drawShare() / paper.essBulk());
    }

    /** The median of {@link #bulkRatios}, which decides whether the cell reproduces. */
    public double bulkRatio() {
        return bulkRatios().median();
    }

    public boolean reproduces() {
        return bulkRatio() <= TOLERANCE && bulkRatio() >= 1 / TOLERANCE;
    }

    double paperEssPerMinute() {
        return paper.essBulk() / paper.minutes();
    }

    /** The paper does not count gradients, so its NUTS is taken to need as many per iteration as ours. */
    double paperEssPerEvaluation() {
        if (!Double.isNaN(paper.number("evaluations"))) {
            return paper.essBulk() / paper.number("evaluations");
        }
        double perIteration = ours.sample(JudgedRun::evaluations).median()
                / (ours.plan().chains() * (ours.setting("warmup") + ours.setting("draws")));
        double iterations = paper.number("chains") * (paper.number("warmup") + paper.number("draws"));
        return paper.essBulk() / (perIteration * iterations);
    }
}
