package org.dsembench.harness.catalog.program;

import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.harness.dataset.DataWriter;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.table.Csv;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;

/** Writes the files that a program is handed. */
final class ProgramInput {
    private ProgramInput() {}

    /**
     * Writes the files for one chain, and returns the rows of settings.csv.
     *
     * @param chain the chain's index, counted from 0
     * @param random gives the initial values and then the seed
     */
    static Map<String, Double> write(
            Path folder, Problem problem, Settings settings, int chain, UniformRandomProvider random) {
        Model model = problem.model();
        Dataset data = problem.data();
        AtomicFile.write(folder.resolve("data.csv"), out -> {
            Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
            DataWriter.write(model, data, text);
            text.flush();
        });
        Csv.write(
                folder.resolve("breaks.csv"),
                List.of("time"),
                csv -> IntStream.range(1, data.occasions())
                        .filter(t -> data.position(t) == 0)
                        .forEach(t -> csv.add(t + 1)));
        Csv.write(
                folder.resolve("variables.csv"),
                List.of("name"),
                csv -> model.reported().forEach(quantity -> csv.add(quantity.name())));
        Csv.write(
                folder.resolve("priors.csv"),
                List.of("name", "family", "a", "b", "c", "lower", "upper"),
                csv -> model.parameters()
                        .forEach(parameter -> csv.add(
                                parameter.name(),
                                family(parameter.prior()),
                                parameter.prior().lower(),
                                parameter.prior().upper())));
        Point start = problem.start().draw(random);
        Csv.write(folder.resolve("start.csv"), List.of("name", "unit", "value"), csv -> addStart(csv, model, start));
        Map<String, Double> values = new LinkedHashMap<>(settings.asMap());
        values.put("chain", chain + 1.0);
        // R, Stan and JAGS all take a positive 32-bit integer.
        values.put("seed", (double) random.nextInt(1, Integer.MAX_VALUE));
        Csv.write(folder.resolve("settings.csv"), List.of("name", "value"), csv -> values.forEach(csv::add));
        return values;
    }

    private static List<Object> family(Prior prior) {
        if (prior instanceof Prior.Normal normal) {
            return List.of("normal", normal.mean(), normal.sd(), Double.NaN);
        } else if (prior instanceof Prior.StudentT t) {
            return List.of("student_t", t.location(), t.scale(), t.degrees());
        } else if (prior instanceof Prior.Gamma gamma) {
            return List.of("gamma", gamma.shape(), gamma.rate(), Double.NaN);
        } else if (prior instanceof Prior.InverseGamma inverse) {
            return List.of("inverse_gamma", inverse.shape(), inverse.scale(), inverse.power());
        } else if (prior instanceof Prior.Flat) {
            return List.of("flat", Double.NaN, Double.NaN, Double.NaN);
        }
        Prior.Beta beta = (Prior.Beta) prior;
        return List.of("beta", beta.alpha(), beta.beta(), Double.NaN);
    }

    private static void addStart(Csv csv, Model model, Point start) {
        for (int k = 0; k < start.parameters().length; k++) {
            csv.add(model.parameters().get(k).name(), Double.NaN, start.parameters()[k]);
        }
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            double[][] deviates = start.deviates(level);
            for (int effect = 0; effect < deviates.length; effect++) {
                String name = (level == Level.TIME ? "z_time_" : "z_")
                        + model.effects(level).get(effect).name();
                for (int unit = 0; unit < deviates[effect].length; unit++) {
                    csv.add(name, unit + 1, deviates[effect][unit]);
                }
            }
        }
    }
}
