package org.dsembench.harness.tools.fit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.io.table.Csv;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.compile.LatentResponses;
import org.dsembench.samplers.compile.draws.DrawSmoother;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/** Latent states from the Kalman smoother, mixed over draws of the parameters so that intervals carry their error too. */
final class SmoothedStates {
    private static final int DRAWS = 100;
    private static final int PLOTTED = 24;

    private final Model model;
    private final LabelledData input;
    private final DrawSmoother smoother;
    private final int[] variables;
    private final List<StatePath> plotted = new ArrayList<>();

    private SmoothedStates(Model model, LabelledData input, List<Chain> chains) {
        this.model = model;
        this.input = input;
        List<Point> points =
                chains.stream().flatMap(chain -> chain.points().stream()).toList();
        int count = Math.min(DRAWS, points.size());
        List<Point> draws = IntStream.range(0, count)
                .mapToObj(k -> points.get(k * points.size() / count))
                .toList();
        int[] latent = IntStream.range(0, model.variables().size())
                .filter(v -> !model.variables().get(v).observed())
                .toArray();
        // Without latent variables, the states are the responses less their between-level parts.
        variables = latent.length > 0 ? latent : model.seriesIndicators();
        smoother = new DrawSmoother(
                model.ofLatentResponses(), draws, LatentResponses.complete(model, input.data(), draws), variables);
    }

    /** Writes every person's states, and returns the first few series for the page. */
    static List<StatePath> write(Path file, Model model, LabelledData input, List<Chain> chains) {
        SmoothedStates states = new SmoothedStates(model, input, chains);
        Csv.write(
                file,
                List.of("id", "occasion", "time", "variable", "mean", "sd", "q5", "q95"),
                csv -> IntStream.range(0, input.ids().size()).forEach(person -> states.add(csv, person)));
        return states.plotted;
    }

    private void add(Csv csv, int person) {
        int[] occasions = occasions(person);
        String id = input.ids().get(person);
        List<Summaries> summaries = Arrays.stream(variables)
                .mapToObj(v -> new Summaries(v, id, occasions))
                .toList();
        int end =
                Math.max(input.data().length(person), occasions.length == 0 ? 0 : occasions[occasions.length - 1] + 1);
        smoother.smooth(person, end, (variable, occasion, means, variances) -> {
            int index = Arrays.binarySearch(occasions, occasion);
            if (index >= 0) {
                summaries.get(Arrays.binarySearch(variables, variable)).set(index, new NormalMixture(means, variances));
            }
        });
        for (Summaries state : summaries) {
            StatePath path = state.path;
            for (int i = 0; i < occasions.length; i++) {
                csv.add(
                        id,
                        occasions[i] + 1,
                        input.times().label(person, occasions[i]),
                        path.state(),
                        path.mean()[i],
                        state.sds[i],
                        path.q5()[i],
                        path.q95()[i]);
            }
            if (plotted.size() < PLOTTED && occasions.length > 0) {
                plotted.add(path);
            }
        }
    }

    /** One variable's posterior summaries on a person's occasions. */
    private final class Summaries {
        private final StatePath path;
        private final double[] sds;

        Summaries(int variable, String id, int[] occasions) {
            int n = occasions.length;
            double[] times = Arrays.stream(occasions).mapToDouble(t -> t + 1).toArray();
            path = new StatePath(
                    id, model.variables().get(variable).name(), times, new double[n], new double[n], new double[n]);
            sds = new double[n];
        }

        void set(int index, NormalMixture state) {
            path.mean()[index] = state.mean();
            sds[index] = state.sd();
            path.q5()[index] = state.quantile(0.05);
            path.q95()[index] = state.quantile(0.95);
        }
    }

    /** All occasions, except that with covariates a series stops at its last response: they are unknown after it. */
    private int[] occasions(int person) {
        Dataset data = input.data();
        boolean varying = model.covariates().stream().anyMatch(covariate -> covariate.level() != Level.PERSON);
        int indicators = model.seriesIndicators().length;
        BitSet included = new BitSet();
        for (int t = data.occasions() - 1; t >= 0; t--) {
            if (!included.get(t) && (!varying || data.isAnswered(person, t, indicators))) {
                included.set(t - data.position(t), t + 1);
            }
        }
        return included.stream().toArray();
    }
}
