package org.dsembench.harness.tools.fit.residuals;

import java.util.BitSet;
import org.dsembench.harness.tools.fit.residuals.PersonErrors.Term;

/**
 * Sums the products of a function of an error and a predictor, over occasions and draws. The function has mean zero, and the
 * predictor is known before the error arises, so under the model every product has mean zero.
 *
 * <p>The sums are kept for independent clusters: people, groups of people if there are very many, or stretches of their series
 * if there are few.
 */
final class Products {
    static final int MAX_CLUSTERS = 400;

    /** The sum of the products in each cluster. */
    final double[] sums = new double[MAX_CLUSTERS];

    /** The elements of {@link #sums} to which a product other than zero was added. */
    final BitSet clusters = new BitSet();

    final PersonalSlopes personalSlopes = new PersonalSlopes();

    private final Term score;
    private final Term predictor;

    private double count;
    private double scoreSum;
    private double scoreSquares;
    private double predictorSum;
    private double predictorSquares;
    private double productSum;

    Products(Term score, Term predictor) {
        this.score = score;
        this.predictor = predictor;
    }

    /** Adds a person's products at one draw, with their series cut into {@code stretches} clusters. */
    void add(PersonErrors person, int stretches) {
        int[] answered = person.answered();
        double total = 0;
        double weight = 0;
        double squares = 0;
        double fourthPowers = 0;
        for (int stretch = 0, k = 0; stretch < stretches; stretch++) {
            double sum = 0;
            for (long end = (stretch + 1L) * answered.length / stretches; k < end; k++) {
                double x = predictor.at(person, answered[k]);
                double y = score.at(person, answered[k]);
                double product = x * y;
                if (Double.isFinite(product)) {
                    count++;
                    sum += product;
                    squares += product * product;
                    fourthPowers += product * product * product * product;
                    predictorSum += x;
                    weight += x * x;
                    scoreSum += y;
                    scoreSquares += y * y;
                }
            }
            if (sum != 0) {
                int cluster = (person.person() * stretches + stretch) % MAX_CLUSTERS;
                sums[cluster] += sum;
                clusters.set(cluster);
                total += sum;
            }
        }
        productSum += total;
        predictorSquares += weight;
        personalSlopes.add(total, weight, squares, fourthPowers);
    }

    /** The number of products, over all draws. */
    double count() {
        return count;
    }

    /** The sum of the predictor, over all draws. */
    double predictorSum() {
        return predictorSum;
    }

    /** The slope of the least-squares line of the score on the predictor. */
    double slope() {
        return (productSum - scoreSum * predictorSum / count)
                / (predictorSquares - predictorSum * predictorSum / count);
    }

    double correlation() {
        return slope()
                * Math.sqrt((predictorSquares - predictorSum * predictorSum / count)
                        / (scoreSquares - scoreSum * scoreSum / count));
    }

    /** The SD between people of the slope, in SDs of the score per root mean square of the predictor. */
    double sdBetweenPeople() {
        return Math.sqrt(personalSlopes.variance() * predictorSquares / scoreSquares);
    }
}
