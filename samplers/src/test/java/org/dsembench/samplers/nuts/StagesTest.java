package org.dsembench.samplers.nuts;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StagesTest {
    /** Only the Gauss–Lobatto rule does so with nodes at both ends. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 7, 24})
    void theKicksIntegratePolynomialsOfDegreeUnderTwiceTheGradients(int gradients) {
        Stages stages = new Stages(gradients);
        for (int degree = 0; degree < 2 * gradients; degree++) {
            double time = 0;
            double integral = stages.kick(0) * Math.pow(time, degree);
            for (int node = 0; node < gradients; node++) {
                time += stages.gap(node);
                integral += stages.kick(node + 1) * Math.pow(time, degree);
            }
            assertEquals(1, time, 1e-14);
            assertEquals(1.0 / (degree + 1), integral, 1e-13, "degree " + degree);
        }
    }
}
