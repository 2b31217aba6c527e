package org.dsembench.samplers.statespace;

import java.util.Arrays;

/**
 * How far one participant's responses lie from the filter's predictions. Each array is indexed by indicator and then
 * occasion, and an error is NaN where the response is missing. Under the model an error is standard normal, and
 * independent of all errors on other occasions.
 *
 * @param standardised the response minus its prediction, over the prediction's SD. Those of one occasion are correlated.
 * @param sequential the same, but given also that occasion's earlier indicators, which makes all of them independent
 * @param predictions the prediction of the response's within part, over the same SD as {@code standardised}
 */
@SuppressWarnings("ArrayRecordComponent")
public record OneStepErrors(double[][] standardised, double[][] sequential, double[][] predictions) {
    static OneStepErrors missing(int indicators, int occasions) {
        double[][][] parts = new double[3][indicators][occasions];
        for (double[][] part : parts) {
            for (double[] series : part) {
                Arrays.fill(series, Double.NaN);
            }
        }
        return new OneStepErrors(parts[0], parts[1], parts[2]);
    }
}
