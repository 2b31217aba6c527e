package org.dsembench.harness.tools.power;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.dataset.time.DayLayout;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.io.text.TextFile;
import org.dsembench.harness.io.yaml.YamlEditor;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.io.yaml.YamlReader;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;

/**
 * What a study needs to know of a fit's data to simulate the like, in a descriptor's own terms. A fit stores it, so
 * that its folder is enough.
 *
 * @param factors N and T, and where they apply the beeps, the night and the shares missing
 * @param missingness the descriptor's section of that name
 * @param covariates each known covariate's formula under {@code simulate}
 * @param notes sentences on how these describe the data, and on what they leave out
 */
public record FitDesign(
        Map<String, Object> factors,
        Map<String, Object> missingness,
        Map<String, Object> covariates,
        List<String> notes) {
    private static final String FILE = "study/design.yaml";

    public static FitDesign of(Model model, LabelledData input) {
        FitDesign design = of(model, input.data(), input.origin().days(), model.givenCovariates());
        design.notes.add(
                0,
                "The true values have the units of "
                        + String.join(", ", input.origin().rows().sources()) + ".");
        return design;
    }

    /** @param covariates the known covariates that the dataset holds */
    static FitDesign of(Model model, Dataset data, Optional<DayLayout> days, List<Covariate> covariates) {
        Schedule schedule = new Schedule(data, days);
        ResponsePattern pattern = new ResponsePattern(model, data, schedule);
        Map<String, Object> factors = new LinkedHashMap<>();
        List<String> notes = new ArrayList<>(pattern.notes());
        factors.put("N", String.valueOf(data.participants()));
        factors.put("T", String.valueOf(pattern.occasions()));
        schedule.layout().ifPresent(layout -> {
            factors.put("beeps", String.valueOf(layout.beeps()));
            if (layout.night() > 0) {
                factors.put("night", String.valueOf(layout.night()));
            }
            if (layout.night() > 0 && data.hasBreaks()) {
                notes.add("The breaks between the data's periods are not simulated.");
            } else if (!schedule.layout().equals(days)) {
                notes.add("'beeps' stands for the longest of the data's periods, each of which ends in a break.");
            }
        });
        factors.putAll(pattern.factors());
        if (!pattern.factors().isEmpty() || !pattern.missingness().isEmpty()) {
            notes.add("Simulated gaps do not depend on the responses, and everyone is equally prone to them.");
        }
        if (!covariates.isEmpty()) {
            notes.add(
                    "Each 'simulate' follows its covariate's mean, spread, course over time and relation to the earlier"
                            + " covariates. It leaves out skew, bounds and any dependence on the responses.");
        }
        return new FitDesign(
                factors,
                pattern.missingness(),
                new LinkedHashMap<>(new CovariateFormulas(covariates, data, schedule, pattern.occasions()).byName()),
                notes);
    }

    /** Stores this in a fit's folder. */
    public void write(Path folder) {
        Map<String, Object> content = new LinkedHashMap<>();
        content.put("design", factors);
        content.put("missingness", missingness);
        content.put("covariates", covariates);
        content.put("notes", notes.stream().map(Escape::line).toList());
        AtomicFile.write(
                folder.resolve(FILE),
                "# The design of this fit's data, for 'dsembench init --from'.\n" + YamlEditor.textOf(content));
    }

    /** The design that a fit has stored. Fits of formats 1 and 2 have none. */
    static Optional<FitDesign> read(Path folder) {
        Path file = folder.resolve(FILE);
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        YamlNode.Section stored = YamlReader.read(
                file.toString(), TextFile.read(file, YamlReader.MAXIMUM_BYTES).text());
        YamlNode.Section design = stored.child("design");
        if (!List.of("N", "T").stream()
                .allMatch(
                        size -> design.get(size).map(YamlNode::text).orElse("").matches("[1-9]\\d{0,8}"))) {
            throw design.place()
                    .error("expected whole numbers N and T under 'design'; fit the data again to renew this file");
        }
        return Optional.of(new FitDesign(
                YamlEditor.plain(design),
                YamlEditor.plain(stored.child("missingness")),
                YamlEditor.plain(stored.child("covariates")),
                stored.list("notes").stream().map(YamlNode::text).toList()));
    }
}
