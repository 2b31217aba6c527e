package org.dsembench.samplers.compile.draws;

import static org.dsembench.samplers.compile.draws.DrawVector.dot;

import java.util.List;

/**
 * The backward pass of the Kalman smoother over the predictions of a {@link DrawFilter} (Koopman and Durbin 2000). The
 * later responses enter through a vector r and a matrix N: a state with the filtered moments a and P has the smoothed
 * mean a + Pr and the covariance matrix P − PNP.
 */
final class BackwardPass {
    /** A smoothed variance under this share of the predicted one is a rounding error, and stands for zero. */
    private static final double ROUNDING = 1e-13;

    private final int draws;
    private final boolean[] reported;
    private final DrawSmoother.Receiver receiver;

    /** The vector r, by slot. */
    private final DrawVector[] score;

    /** The matrix N, by slot. */
    private final DrawVector[][] information;

    /** The pass after the last occasion. It gives the receiver the moments of the variables that are {@code reported}. */
    BackwardPass(int slots, int draws, boolean[] reported, DrawSmoother.Receiver receiver) {
        this.draws = draws;
        this.reported = reported;
        this.receiver = receiver;
        score = DrawVector.zeros(slots);
        information = DrawVector.zeros(slots, slots);
    }

    /** Goes back through predictions that end where those of the previous call began. */
    void run(List<DrawFilter.Prediction> predictions) {
        for (int k = predictions.size() - 1; k >= 0; k--) {
            DrawFilter.Prediction prediction = predictions.get(k);
            if (reported[prediction.variable()]) {
                report(prediction);
            }
            if (prediction.observed()) {
                passResponse(prediction);
            } else {
                passUnknown(prediction);
            }
        }
    }

    private void report(DrawFilter.Prediction prediction) {
        DrawVector mean = prediction.mean();
        double[] variances = new double[draws];
        if (!prediction.observed()) {
            DrawVector[] covariances = prediction.covariances();
            mean = mean.plus(dot(covariances, score));
            double[] predicted = prediction.variance().toArray(draws);
            double[] explained = dot(covariances, informationTimes(covariances)).toArray(draws);
            for (int draw = 0; draw < draws; draw++) {
                double variance = predicted[draw] - explained[draw];
                variances[draw] = variance < ROUNDING * Math.abs(predicted[draw]) ? 0 : variance;
            }
        }
        receiver.accept(prediction.variable(), prediction.occasion(), mean.toArray(draws), variances);
    }

    /** With the gain k, r gains b (e/f − k′r), and N becomes L′NL + bb′/f, where L = I − kb′. */
    private void passResponse(DrawFilter.Prediction response) {
        DrawVector[] gain = response.covariances();
        DrawVector[] cross = informationTimes(gain);
        passToPredictors(
                response.coefficients(),
                response.scaledError().minus(dot(gain, score)),
                response.variance().plus(dot(gain, cross)),
                DrawVector.of(-1),
                cross);
    }

    /** Hands the elements of r and N that belong to a latent or missing value to its predictors, and clears its slot. */
    private void passUnknown(DrawFilter.Prediction unknown) {
        int slot = unknown.slot();
        DrawVector ownScore = score[slot];
        DrawVector[] cross = information[slot].clone();
        DrawVector ownInformation = cross[slot];
        cross[slot] = DrawVector.ZERO;
        score[slot] = DrawVector.ZERO;
        for (int j = 0; j < score.length; j++) {
            setInformation(slot, j, DrawVector.ZERO);
        }
        passToPredictors(unknown.coefficients(), ownScore, ownInformation, DrawVector.ONE, cross);
    }

    /** Adds ub to r, and dbb′ ± (bw′ + wb′) to N. */
    private void passToPredictors(DrawVector[] b, DrawVector u, DrawVector d, DrawVector sign, DrawVector[] w) {
        for (int j = 0; j < b.length; j++) {
            if (b[j].isZero()) {
                continue;
            }
            score[j] = score[j].plusProduct(b[j], u);
            DrawVector weight = d.times(b[j]).plusProduct(sign, w[j]);
            DrawVector signed = sign.times(b[j]);
            for (int k = 0; k < b.length; k++) {
                // The element of two predictors is met twice, and changes at the later one.
                if (k <= j || b[k].isZero()) {
                    setInformation(
                            j, k, information[j][k].plusProduct(weight, b[k]).plusProduct(signed, w[k]));
                }
            }
        }
    }

    private DrawVector[] informationTimes(DrawVector[] vector) {
        DrawVector[] product = new DrawVector[vector.length];
        for (int j = 0; j < product.length; j++) {
            product[j] = dot(information[j], vector);
        }
        return product;
    }

    private void setInformation(int first, int second, DrawVector value) {
        information[first][second] = value;
        information[second][first] = value;
    }
}
