package org.dsembench.harness.tools.fit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.columns.ModelRows;
import org.dsembench.harness.study.FitData;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.run.FinishedRun;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/** Adds to a run's draws what only a fit's file holds: the data, and each person's draws. */
record FitContents(Fit fit, Failures failures) {
    /** If that fails, the draws stay as they are, and the failure is noted. */
    KeptDraws addTo(KeptDraws usual, FinishedRun ended) {
        if (usual.chains() == 0) {
            return usual;
        }
        return failures.attempt(
                        "Working out each person's draws",
                        () -> new PersonValues(fit.model(), fit.input()).addTo(usual.withData(data()), ended.chains()))
                .orElse(usual);
    }

    private FitData data() {
        Model model = fit.model();
        Dataset data = fit.input().data();
        Map<String, double[][]> responses = responses(model, data);
        ModelRows rows = fit.input().origin().rows();
        List<FitData.Source> sources = new ArrayList<>();
        for (String name : responses.keySet()) {
            int variable = rows.variables().indexOf(name);
            sources.add(new FitData.Source(
                    fit.input().origin().column(name), rows.subtracted(variable), rows.divisor(variable)));
        }
        BitSet breaks = new BitSet();
        IntStream.range(1, data.occasions()).forEach(t -> breaks.set(t, data.position(t) == 0));
        return new FitData(
                fit.input().ids(),
                responses,
                sources,
                responses.isEmpty() ? Map.of() : covariates(model, data),
                breaks,
                Optional.empty());
    }

    /**
     * Each indicator's responses by person and occasion, or none if that table is too large. With a few long series it
     * can be far larger than the data, and than the heap.
     */
    static Map<String, double[][]> responses(Model model, Dataset data) {
        Map<String, double[][]> responses = new LinkedHashMap<>();
        if ((double) data.participants() * data.occasions() * data.indicators() <= FitData.MAX_VALUES) {
            for (int variable : model.indicators()) {
                int indicator = responses.size();
                responses.put(
                        model.variables().get(variable).name(),
                        table(data, data.occasions(), (person, t) -> data.response(person, t, indicator)));
            }
        }
        return responses;
    }

    private static Map<String, double[][]> covariates(Model model, Dataset data) {
        List<Covariate> given = model.givenCovariates();
        int[] lengths = given.stream()
                .mapToInt(covariate -> covariate.level() == Level.PERSON ? 1 : data.occasions())
                .toArray();
        Map<String, double[][]> covariates = new LinkedHashMap<>();
        if ((double) data.participants() * IntStream.of(lengths).sum() <= FitData.MAX_VALUES) {
            for (Covariate covariate : given) {
                int c = covariates.size();
                covariates.put(covariate.name(), table(data, lengths[c], (person, t) -> data.covariate(person, t, c)));
            }
        }
        return covariates;
    }

    private static double[][] table(Dataset data, int occasions, Covariate.Values values) {
        return IntStream.range(0, data.participants())
                .mapToObj(person -> IntStream.range(0, occasions)
                        .mapToDouble(t -> values.at(person, t))
                        .toArray())
                .toArray(double[][]::new);
    }
}
