package org.dsembench.harness.tools.fit.residuals;

import java.util.Optional;
import org.apache.commons.math3.special.Gamma;

/**
 * The score test of whether people differ in their slopes on a predictor, beyond what the model allows.
 *
 * <p>Let S be a person's sum of {@link Products}, V the sum of their squares and W that of the predictor's squares. If no slope
 * differs from the common one b, then (S − bW)² − V has mean zero and, with Q the sum of the products' fourth powers, about the
 * variance 2(V² − Q). The total over people is referred to a chi-square with Satterthwaite's degrees of freedom.
 */
final class PersonalSlopes {
    private static final int MIN_PEOPLE = 3;

    private double sumSS;
    private double sumSW;
    private double sumWW;
    private double sumV;
    private double sumVV;
    private double sumQ;

    /** Adds one person's S, W, V and Q at one draw. */
    void add(double s, double w, double v, double q) {
        sumSS += s * s;
        sumSW += s * w;
        sumWW += w * w;
        sumV += v;
        sumVV += v * v;
        sumQ += q;
    }

    /** An estimate of the slopes' variance between people. */
    double variance() {
        return Math.max(0, excess() / sumWW);
    }

    /** A one-sided test, if there are enough people. Averaging over draws makes it conservative. */
    Optional<Evidence> test(int drawsPerPerson) {
        double people = sumV * sumV / sumVV / drawsPerPerson;
        double statistic = excess() / Math.sqrt(2 * (sumVV - sumQ) * drawsPerPerson);
        if (!(people >= MIN_PEOPLE) || !Double.isFinite(statistic)) {
            return Optional.empty();
        }
        double chiSquare = Math.max(0, people + statistic * Math.sqrt(2 * people));
        return Optional.of(new Evidence(statistic, Gamma.regularizedGammaQ(people / 2, chiSquare / 2)));
    }

    private double excess() {
        return sumSS - sumSW * sumSW / sumWW - sumV;
    }
}
