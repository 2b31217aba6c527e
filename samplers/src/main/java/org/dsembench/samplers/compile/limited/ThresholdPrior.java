package org.dsembench.samplers.compile.limited;

import java.util.ArrayList;
import java.util.List;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Response;

/**
 * The prior of each ordinal threshold but the first. Such a threshold is a sum of parameters, so its density is no one
 * parameter's {@link Prior}: see {@link Response.Ordinal}.
 */
public final class ThresholdPrior {
    /** The prior of the sum of the parameters from {@code first} to {@code last}. */
    private record Term(Prior prior, int first, int last) {
        double threshold(double[] parameters) {
            double sum = 0;
            for (int k = first; k <= last; k++) {
                sum += parameters[k];
            }
            return sum;
        }
    }

    private final Term[] terms;

    public ThresholdPrior(Model model) {
        List<Term> found = new ArrayList<>();
        for (Response response : model.responses()) {
            if (response instanceof Response.Ordinal ordinal && ordinal.prior() != null) {
                int first = ordinal.parameters().get(0);
                for (int last = first + 1; last < first + ordinal.thresholds().size(); last++) {
                    if (model.parameters().get(last).prior() instanceof Prior.Flat) {
                        found.add(new Term(ordinal.prior(), first, last));
                    }
                }
            }
        }
        terms = found.toArray(Term[]::new);
    }

    /** The log prior density of these thresholds, up to a constant. */
    public double logDensity(double[] parameters) {
        double total = 0;
        for (Term term : terms) {
            double threshold = term.threshold(parameters);
            total += threshold < term.prior().upper() ? term.prior().logDensity(threshold) : Double.NEGATIVE_INFINITY;
        }
        return total;
    }

    /** Adds the derivatives of {@link #logDensity} where the layout has the parameters. */
    public void addGradient(double[] parameters, Layout layout, double[] gradient) {
        for (Term term : terms) {
            double slope = term.prior().slope(term.threshold(parameters));
            for (int k = term.first(); k <= term.last(); k++) {
                gradient[layout.parameter(k)] += slope;
            }
        }
    }
}
