package org.dsembench.samplers;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class BuiltInSamplersTest {
    @Test
    void theExactSamplersAreTrustedAndTheMarginalOnesMost() {
        assertEquals(
                List.of(
                        "nuts-kalman",
                        "nuts-adaptive",
                        "gibbs-blocked",
                        "nuts-joint",
                        "gibbs",
                        "nuts-innovations",
                        "gibbs-glm",
                        "gibbs-centred"),
                BuiltInSamplers.trusted());
    }

    @Test
    void aVariantIsNotOneOfThePapersSamplers() {
        assertEquals(List.of("nuts-kalman", "nuts-joint", "gibbs"), BuiltInSamplers.fromThePaper());
    }

    @Test
    void adaptiveNutsIsRecommended() {
        assertEquals("nuts-adaptive", BuiltInSamplers.recommended());
    }
}
