package org.dsembench.harness.tools.fit.estimates;

import org.dsembench.harness.dataset.time.FileOrigin;
import org.dsembench.samplers.model.Model;

/** The user's names for a model's variables and covariates: those of their columns. Latent variables keep their own. */
record Names(Model model, FileOrigin origin) {
    String variable(int index) {
        return origin.column(model.variables().get(index).name());
    }

    String covariate(int index) {
        return origin.column(model.covariates().get(index).name());
    }
}
