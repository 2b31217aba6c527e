package org.dsembench.harness.tools.check;

import java.util.ArrayList;
import java.util.List;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Priors;

/** Priors narrow enough that every draw from them gives usable data. */
final class CheckPriors {
    private static final double SD = 0.2;

    /**
     * How far a prior is moved from the true value, in prior SDs. It then pulls on the posterior, so that an error in
     * it shows.
     */
    private static final double DISPLACEMENT = 1.5;

    /** The scale of a half-normal distribution divided by its mean. */
    private static final double HALF_SCALE = Math.sqrt(Math.PI / 2);

    private CheckPriors() {}

    /** The model with narrow priors that are centred on the true values. */
    static Model centred(Scenario scenario) {
        return around(scenario, scenario.simulation().truth());
    }

    /**
     * The model with narrow priors that are centred alternately above and below the true values, as far as their
     * bounds allow.
     */
    static Model displaced(Scenario scenario) {
        double[] centres = scenario.simulation().truth();
        for (int k = 0; k < centres.length; k++) {
            Prior prior = scenario.model().parameters().get(k).prior();
            double room = Math.min(centres[k] - prior.lower(), prior.upper() - centres[k]);
            centres[k] += (k % 2 == 0 ? 1 : -1) * Math.min(DISPLACEMENT * SD, room / 2);
        }
        return around(scenario, centres);
    }

    /**
     * The model with narrow priors around these centres. A half-normal or half-t prior keeps its mode at zero, because
     * the funnel at an SD of zero is where samplers go wrong.
     */
    private static Model around(Scenario scenario, double[] centres) {
        Model model = scenario.model();
        List<Parameter> parameters =
                new ArrayList<>(Priors.narrowed(model, centres, SD).parameters());
        for (int k = 0; k < centres.length; k++) {
            Parameter wide = model.parameters().get(k);
            double lower = wide.prior().lower();
            double upper = wide.prior().upper();
            double scale = centres[k] > lower ? HALF_SCALE * (centres[k] - lower) : SD;
            if (wide.prior() instanceof Prior.Normal normal && normal.mean() == lower) {
                parameters.set(k, new Parameter(wide.name(), new Prior.Normal(lower, scale, lower, upper)));
            } else if (wide.prior() instanceof Prior.StudentT t
                    && t.location() == lower
                    && parameters.get(k).prior() instanceof Prior.StudentT narrow) {
                parameters.set(
                        k,
                        new Parameter(wide.name(), new Prior.StudentT(narrow.degrees(), lower, scale, lower, upper)));
            }
        }
        return model.withParameters(parameters);
    }
}
