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

    /** In prior SDs. A prior that disagrees with the data pulls on the posterior, so an error in it shows. */
    private static final double DISPLACEMENT = 1.5;

    /** A half-normal's scale over its mean. */
    private static final double HALF_SCALE = Math.sqrt(Math.PI / 2);

    private CheckPriors() {}

    /** Centred on the true values. */
    static Model centred(Scenario scenario) {
        return around(scenario, scenario.simulation().truth());
    }

    /** Centred beside the true values, above and below in turn, where a prior's interval has room. */
    static Model displaced(Scenario scenario) {
        double[] centres = scenario.simulation().truth();
        for (int k = 0; k < centres.length; k++) {
            Prior prior = scenario.model().parameters().get(k).prior();
            double room = Math.min(centres[k] - prior.lower(), prior.upper() - centres[k]);
            centres[k] += (k % 2 == 0 ? 1 : -1) * Math.min(DISPLACEMENT * SD, room / 2);
        }
        return around(scenario, centres);
    }

    /** A half distribution stays one, because the funnel at an SD of zero is where samplers go wrong. */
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
