package org.dsembench.harness;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/**
 * A folder of reference values, with the bundled descriptor's model for it.
 *
 * @param point where {@code logLikelihoods}, one for each participant, were computed
 * @param posterior Stan's summary by parameter, in the file's order
 */
public record ReferenceCase(
        String name,
        Scenario scenario,
        Dataset data,
        Point point,
        List<Double> logLikelihoods,
        Map<String, Posterior> posterior) {

    /** One row of summary.csv. */
    public record Posterior(double mean, double sd, double mcseMean, double mcseSd, double essBulk) {}

    public static List<String> names() {
        return List.of("ar1", "factor-ar1", "var1-K2", "arp-p3", "cross-classified", "ar1-missing", "affect");
    }

    public static ReferenceCase load(String name) {
        Map<?, ?> json = (Map<?, ?>) new Load(LoadSettings.builder().build()).loadFromString(text(name, "loglik.json"));
        Scenario scenario = bundledScenario(json);
        Dataset data = data(name, scenario);
        return new ReferenceCase(
                name,
                scenario,
                data,
                point(json, scenario.model(), data),
                numbers(json.get("loglik")),
                posterior(name));
    }

    /** A case of a bundled model that has only a posterior, so no point. */
    public static ReferenceCase ofBundledModel(String name) {
        Scenario scenario = bundledScenario(
                (Map<?, ?>) new Load(LoadSettings.builder().build()).loadFromString(text(name, "case.json")));
        return new ReferenceCase(name, scenario, data(name, scenario), null, List.of(), posterior(name));
    }

    private static Scenario bundledScenario(Map<?, ?> json) {
        Map<String, Double> factors = new HashMap<>();
        for (String factor : List.of("N", "T", "K", "p")) {
            if (json.get(factor) instanceof Number value) {
                factors.put(factor, value.doubleValue());
            }
        }
        Experiment experiment = Experiment.load((String) json.get("model"));
        return experiment.scenario(experiment.conditions(factors).get(0));
    }

    /** A case with a descriptor of its own and no likelihood in closed form, so without a point. */
    public static ReferenceCase ofLimitedResponses(String name) {
        Map<?, ?> json = (Map<?, ?>) new Load(LoadSettings.builder().build()).loadFromString(text(name, "case.json"));
        Scenario scenario = Experiment.parse(name, name, text(name, "model.yaml"))
                .candidates(Map.of())
                .get(0)
                .resized((Integer) json.get("N"), (Integer) json.get("T"));
        return new ReferenceCase(name, scenario, data(name, scenario), null, List.of(), posterior(name));
    }

    private static Map<String, Posterior> posterior(String name) {
        Map<String, Posterior> posterior = new LinkedHashMap<>();
        for (NamedCsvRecord row : rows(name, "summary.csv")) {
            posterior.put(
                    row.getField("variable"),
                    new Posterior(
                            number(row, "mean"),
                            number(row, "sd"),
                            number(row, "mcse_mean"),
                            number(row, "mcse_sd"),
                            number(row, "ess_bulk")));
        }
        return posterior;
    }

    public Model model() {
        return scenario.model();
    }

    @Override
    public String toString() {
        return name;
    }

    private static Dataset data(String name, Scenario scenario) {
        int participants = scenario.condition().participants();
        int occasions = scenario.condition().occasions();
        double[][] responses = new double[scenario.model().indicators().length][participants * occasions];
        for (NamedCsvRecord row : rows(name, "data.csv")) {
            int cell = (int) ((number(row, "id") - 1) * occasions + number(row, "time") - 1);
            for (int u = 0; u < responses.length; u++) {
                responses[u][cell] = number(row, "y" + (u + 1));
            }
        }
        return new Dataset(participants, occasions, responses, new double[0][], new BitSet());
    }

    private static Point point(Map<?, ?> json, Model model, Dataset data) {
        Point point = Point.filled(model, data.participants(), data.occasions(), Double.NaN);
        Map<?, ?> population = (Map<?, ?>) json.get("population");
        for (int p = 0; p < model.parameters().size(); p++) {
            point.parameters()[p] =
                    ((Number) population.get(model.parameters().get(p).name())).doubleValue();
        }
        Map<?, ?> deviations = (Map<?, ?>) json.get("deviations");
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            for (int e = 0; e < model.effects(level).size(); e++) {
                String key = (level == Level.TIME ? "z_time_" : "z_")
                        + model.effects(level).get(e).name();
                point.deviates(level)[e] = numbers(deviations.get(key)).stream()
                        .mapToDouble(z -> z)
                        .toArray();
            }
        }
        return point;
    }

    private static List<Double> numbers(Object list) {
        return ((List<?>) list).stream().map(x -> ((Number) x).doubleValue()).toList();
    }

    private static double number(NamedCsvRecord row, String column) {
        return row.getField(column).equals("NA") ? Double.NaN : Double.parseDouble(row.getField(column));
    }

    private static List<NamedCsvRecord> rows(String name, String file) {
        return CsvReader.builder().ofNamedCsvRecord(text(name, file)).stream().toList();
    }

    private static String text(String name, String file) {
        try (InputStream in = ReferenceCase.class.getResourceAsStream("/reference/" + name + "/" + file)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
