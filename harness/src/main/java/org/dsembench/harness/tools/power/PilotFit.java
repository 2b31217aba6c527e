package org.dsembench.harness.tools.power;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.FitData;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.store.FinishedFit;
import org.dsembench.harness.study.store.Study;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;

/**
 * What a fit's folder holds for planning a study.
 *
 * @param run the most reliable of the fit's finished runs
 * @param warnings why the estimates or the design may not describe the data
 */
public record PilotFit(
        Path folder, Plan plan, Scenario scenario, RunRecord run, FitDesign design, List<String> warnings) {
    /** Throws an {@link InputException} unless the folder holds a fit with estimates. */
    public static PilotFit read(Path folder) {
        FinishedFit fit = FinishedFit.open(folder);
        Scenario scenario = fit.scenario();
        List<String> warnings = new ArrayList<>();
        unreliability(fit.run(), fit.plan()).ifPresent(warnings::add);
        otherWarnings(folder, !warnings.isEmpty()).ifPresent(warnings::add);
        FitDesign design =
                FitDesign.read(folder).orElseGet(() -> fromResponses(fit.study(), fit.run(), scenario, warnings));
        return new PilotFit(folder, fit.plan(), scenario, fit.run(), design, List.copyOf(warnings));
    }

    private static Optional<String> unreliability(RunRecord run, Plan plan) {
        Health health = run.health();
        String fault;
        if (health.kind() != Health.Kind.MARKOV) {
            fault = "an approximation";
        } else if (!health.converged()) {
            fault = "chains that did not converge"
                    + (Double.isFinite(health.rhat()) ? " (R-hat " + Numbers.fixed(health.rhat(), 3) + ")" : "");
        } else if (plan.quick() || health.essBulk() < Health.LEAST_ESS) {
            fault = "short chains";
        } else {
            return Optional.empty();
        }
        return Optional.of("The estimates come from " + fault
                + ", so the true values may be off. Make a reliable fit before you plan by this study.");
    }

    /** A model that does not fit its data simulates other data than those, so the fit's warnings bear on the study. */
    private static Optional<String> otherWarnings(Path folder, boolean convergenceIsMentioned) {
        Path file = folder.resolve("warnings.csv");
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        try (CsvReader<NamedCsvRecord> rows = CsvReader.builder().ofNamedCsvRecord(file)) {
            String kinds = rows.stream()
                    .filter(row -> !row.findField("strength").orElse("note").equals("note"))
                    .flatMap(row -> row.findField("kind").stream())
                    .filter(kind -> !(convergenceIsMentioned && kind.equals("convergence")))
                    .distinct()
                    .collect(Collectors.joining(", "));
            return kinds.isEmpty()
                    ? Optional.empty()
                    : Optional.of("The fit has warnings (" + kinds
                            + "), which bear on this study too. Its report gives them.");
        } catch (IOException e) {
            throw AtomicFile.refused("read", file, e);
        } catch (CsvParseException e) {
            return Optional.of("The fit's warnings.csv cannot be read, so see its report for any warnings.");
        }
    }

    /** The design as far as the responses in a run file show it. Those of format 1 and of large data are not stored. */
    private static FitDesign fromResponses(Study study, RunRecord run, Scenario scenario, List<String> warnings) {
        Model model = scenario.model();
        Condition condition = scenario.condition();
        Map<String, double[][]> stored = study.hasFile(run)
                ? study.draws(run).data().map(FitData::responses).orElse(Map.of())
                : Map.of();
        List<String> names = Arrays.stream(model.indicators())
                .mapToObj(v -> model.variables().get(v).name())
                .toList();
        boolean hasResponses = stored.keySet().containsAll(names);
        warnings.add(
                "The fit did not store its design, as fits by earlier versions do not. So the study lacks any "
                        + (hasResponses ? "" : "missing data, ")
                        + "days and breaks, and knows nothing of the covariates or of a rescaling. Fit the data again to carry these over.");
        if (!hasResponses) {
            Map<String, Object> sizes = new LinkedHashMap<>();
            sizes.put("N", String.valueOf(condition.participants()));
            sizes.put("T", String.valueOf(condition.occasions()));
            return new FitDesign(sizes, Map.of(), Map.of(), List.of());
        }
        Dataset data = Dataset.byPerson(
                condition.occasions(),
                names.stream().map(stored::get).toArray(double[][][]::new),
                new double[0][][],
                new BitSet());
        return FitDesign.of(model, data, Optional.empty(), List.of());
    }
}
