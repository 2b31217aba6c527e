package org.dsembench.harness.tools.power;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.yaml.YamlEditor;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.PowerParameters;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.model.lower.TruthEntries;
import org.dsembench.harness.study.Estimate;
import org.dsembench.samplers.BuiltInSamplers;
import org.dsembench.samplers.diagnostics.Summary;

/** Edits a fit's descriptor into that of a power study, with the fit's estimates as the truth and its data's design. */
public final class PowerDescriptor {
    /** The sections that are about the fit's file or about another study. */
    private static final List<String> REMOVED_SECTIONS =
            List.of("data", "fitted", "missingness", "noise", "quick", "simulate_nights");

    private static final List<String> DAY_FACTORS = List.of("beeps", "night");

    /** Two thousand draws place a 95% interval's limits well enough to test against zero. */
    private static final String CHAINS = "2";

    private static final String DRAWS = "1000";
    private static final String REPLICATES = "100";

    /** The grid has no halved N or T below this. */
    private static final int MIN_SIZE = 5;

    private static final int TRIAL_PEOPLE = 50;
    private static final int COMMENT_WIDTH = 116;

    private final PilotFit fit;
    private final String file;
    private final YamlEditor descriptor;
    private final List<String> notes = new ArrayList<>();
    private final List<String> warnings;

    /** The design factors besides N and T with which the fit was made. */
    private final Map<String, Double> fitFactors;

    /**
     * The finished descriptor.
     *
     * @param notes how it differs from the fit and its data
     * @param warnings why the study may mislead
     * @param obstacle why it cannot be run until it is edited
     */
    public record Written(
            String text, boolean namesEffect, List<String> notes, List<String> warnings, Optional<String> obstacle) {}

    private PowerDescriptor(PilotFit fit, String file) {
        this.fit = fit;
        this.file = file;
        warnings = new ArrayList<>(fit.warnings());
        notes.addAll(fit.design().notes());
        YamlEditor original = new YamlEditor(file, fit.plan().descriptor());
        List<String> removed =
                REMOVED_SECTIONS.stream().filter(original::remove).toList();
        if (!removed.isEmpty()) {
            notes.add("What the descriptor said of the fit's file or of another study is commented out: "
                    + String.join(", ", removed) + ".");
        }
        descriptor = new YamlEditor(file, original.text());
        fitFactors = new LinkedHashMap<>(fit.scenario().condition().factors());
        fitFactors.keySet().removeAll(List.of("N", "T"));
    }

    /**
     * Makes the descriptor, and tries whether it simulates data.
     *
     * @param effects the effects of interest, as the user typed them; may be empty
     * @param file the name under which messages refer to the descriptor
     */
    public static Written from(PilotFit fit, List<String> effects, String file) {
        return new PowerDescriptor(fit, file).write(effects);
    }

    private Written write(List<String> effects) {
        setStudy(effects);
        setCovariates();
        setTruths();
        setDesign();
        descriptor.placeTogether(List.of("title", "design", "replicates", "chains", PowerParameters.KEY));
        Scenario study = atFitsSize();
        Scenario fitted = fit.scenario();
        if (!sorted(study.resized(
                                fitted.condition().participants(),
                                fitted.condition().occasions())
                        .equations())
                .equals(sorted(fitted.equations()))) {
            throw new InputException("the model of the fit in " + fit.folder() + " would change if its true values were"
                    + " written out. Copy them from its summary.csv into the descriptor by hand.");
        }
        Optional<String> obstacle = Optional.empty();
        try {
            study.requireSimulable();
            redrawUnstablePeople(study);
            tryLongestSeries();
        } catch (InputException e) {
            // The header will move the lines, so the message's line number would mislead.
            obstacle = Optional.of(
                    String.valueOf(e.getMessage()).replaceFirst(Pattern.quote(file) + ", (line \\d+: )?", ""));
        }
        boolean namesEffect = descriptor.get(List.of(PowerParameters.KEY)).isPresent();
        return new Written(header(namesEffect, obstacle) + descriptor.text(), namesEffect, notes, warnings, obstacle);
    }

    private void setStudy(List<String> effects) {
        if (!fit.design().missingness().isEmpty()) {
            set("missingness", fit.design().missingness());
        }
        set("title", "Power study: " + fit.plan().title());
        set("replicates", REPLICATES);
        set("chains", CHAINS);
        set("samplers", Map.of(BuiltInSamplers.recommended(), Map.of("draws", DRAWS)));
        List<String> names = PowerParameters.resolveOption(effects, () -> Stream.of(fit.scenario()));
        if (!names.isEmpty()) {
            set(PowerParameters.KEY, names.size() == 1 ? names.get(0) : names);
        }
    }

    /** A known covariate gets the formula that resembles its data. A modelled one is drawn from its estimated model. */
    private void setCovariates() {
        Map<String, Object> formulas = fit.design().covariates();
        List<String> modelled = fit.scenario().modelledCovariates().names();
        Scope factors = modelScope();
        Map<String, Object> entries = new LinkedHashMap<>();
        for (YamlNode.Entry entry : descriptor.original().child("covariates").entries()) {
            List<Scope.Element> elements = factors.elements(entry.key());
            Map<String, Object> stated = YamlEditor.plain(entry.value().section());
            if (elements.stream().anyMatch(element -> modelled.contains(element.flatName()))) {
                stated.remove("simulate");
            }
            if (elements.stream().noneMatch(element -> formulas.containsKey(element.flatName()))) {
                entries.put(entry.key().value(), stated);
                continue;
            }
            for (Scope.Element element : elements) {
                Map<String, Object> body = new LinkedHashMap<>(stated);
                if ("within".equals(body.get("level"))) {
                    body.put("known", "true");
                }
                body.put("simulate", Objects.requireNonNull(formulas.get(element.flatName())));
                entries.put(elements.size() == 1 ? entry.key().value() : element.name(), body);
            }
        }
        if (!entries.isEmpty()) {
            set("covariates", entries);
        }
    }

    /** Posterior means keep a correlation matrix positive definite and thresholds in order, but rounded ones may not. */
    private void setTruths() {
        setFactors(Map.of("N", "2", "T", "2"), fitFactors);
        try {
            setTruths(summary -> Digits.of(summary.mean(), summary.sd()));
            parse();
        } catch (InputException roundedTooFar) {
            setTruths(summary -> Numbers.exact(summary.mean()));
        }
    }

    private void setTruths(Function<Summary, String> text) {
        Map<String, String> values = fit.run().estimates().stream()
                .filter(estimate -> Double.isFinite(estimate.summary().mean()))
                .collect(Collectors.toMap(Estimate::variable, estimate -> text.apply(estimate.summary())));
        new TruthEntries(descriptor.original(), modelScope(), values).writeTo(descriptor);
    }

    /** The data's own N and T come first, so that {@code simulate} takes those. */
    private void setDesign() {
        Map<String, Double> used = factorsInUse();
        Map<String, Object> design = new LinkedHashMap<>(fit.design().factors());
        boolean describesDays = DAY_FACTORS.stream()
                .filter(used::containsKey)
                .allMatch(
                        factor -> Numbers.plain(used.getOrDefault(factor, 0.0)).equals(design.get(factor)));
        if (!describesDays) {
            set("simulate_nights", "false");
            if (design.keySet().removeAll(DAY_FACTORS)) {
                warnings.add("The model uses the factor 'beeps' or 'night' with another value than the data's, so the"
                        + " data's days and nights are not simulated.");
            }
        }
        if (design.containsKey("night")) {
            // With this, a simulated file has columns for the day and the beep, and is read back as it was made.
            set("data", Map.of("night", design.get("night")));
        }
        int people = Integer.parseInt(String.valueOf(design.get("N")));
        design.put("N", people == 1 ? "1" : around(people, 1));
        design.put(
                "T",
                around(
                        Integer.parseInt(String.valueOf(design.get("T"))),
                        Integer.parseInt(String.valueOf(design.getOrDefault("beeps", "1")))));
        setFactors(design, used);
    }

    /** A size, and its half and its double in whole units. */
    private static List<String> around(int size, int unit) {
        int half = unit * (int) Math.round(size / 2.0 / unit);
        return IntStream.of(size, half < MIN_SIZE ? size : half, unit * (int) Math.round(2.0 * size / unit))
                .distinct()
                .mapToObj(String::valueOf)
                .toList();
    }

    /** The fit's factors without those that only the earlier true values used. */
    private Map<String, Double> factorsInUse() {
        Experiment experiment = parse();
        Map<String, Double> used = new LinkedHashMap<>(fitFactors);
        for (String factor : fitFactors.keySet()) {
            Map<String, Double> without =
                    new HashMap<>(fit.scenario().condition().factors());
            without.remove(factor);
            try {
                experiment.scenario(new Condition(without));
                used.remove(factor);
            } catch (InputException needed) {
                // Some formula uses the factor, so it stays.
            }
        }
        return used;
    }

    private void setFactors(Map<String, Object> dataFactors, Map<String, Double> modelFactors) {
        Map<String, Object> design = new LinkedHashMap<>(dataFactors);
        modelFactors.forEach((factor, value) -> design.put(factor, Numbers.plain(value)));
        set("design", design);
    }

    private void redrawUnstablePeople(Scenario stated) {
        List<String> own = descriptor.original().list("redraw_until").stream()
                .map(YamlNode::text)
                .toList();
        if (UnstablePeople.dynamicsVary(stated.model())) {
            notes.add("The lagged effects change over time, so no rule is added against explosive series.");
            return;
        }
        Object rules = own.isEmpty()
                ? UnstablePeople.RULE
                : Stream.concat(own.stream(), Stream.of(UnstablePeople.RULE)).toList();
        YamlEditor guarded = new YamlEditor(file, descriptor.text());
        guarded.set(List.of("redraw_until"), rules);
        UnstablePeople unstable;
        try {
            unstable = UnstablePeople.of(stated, firstScenario(guarded), !own.isEmpty());
        } catch (InputException noOneIsStable) {
            // A fault of any other kind shows here too, and is the descriptor's obstacle.
            tryLongestSeries();
            notes.add(
                    "The process is not stationary at these true values, so no rule is added against explosive series.");
            return;
        }
        if (unstable.needsRule()) {
            set("redraw_until", rules);
        }
        if (unstable.share() >= 0.005) {
            (unstable.share() < 0.05 ? notes : warnings)
                    .add(("At these true values, %s%% of people would have an explosive series, and are drawn again."
                                    + " So the simulated lagged effects are on average weaker than their 'truth'.")
                            .formatted(Numbers.fixed(100 * unstable.share(), 0)));
        }
    }

    /** Throws an {@code InputException} if the grid's largest T gives no dataset that the model can be fitted to. */
    private void tryLongestSeries() {
        Scenario own = atFitsSize();
        Scenario longest = own.resized(
                Math.min(TRIAL_PEOPLE, own.condition().participants()),
                2 * own.condition().occasions());
        longest.modelOn(Generator.simulate(longest, RandomSource.XO_RO_SHI_RO_128_PP.create(1L)));
    }

    private String header(boolean namesEffect, Optional<String> obstacle) {
        List<String> paragraphs = new ArrayList<>();
        paragraphs.add(
                ("A power study from the fit in %s. Each 'truth' is a posterior mean from its run of %s. The first"
                                + " N and T are those of its data, and so is the rest of the design. An estimate from a small"
                                + " sample is uncertain, so consider setting the effect's 'truth' to the smallest value that matters.")
                        .formatted(fit.folder(), fit.run().key().sampler()));
        paragraphs.add("The sampler, its chains and its draws are chosen for a power study.");
        if (!namesEffect) {
            paragraphs.add("Name the effect of interest by adding a line '" + PowerParameters.KEY + ": NAME'.");
        }
        obstacle.ifPresent(cause -> paragraphs.add("Mend this before you run it: " + cause));
        warnings.forEach(warning -> paragraphs.add("Warning: " + warning));
        paragraphs.addAll(notes);
        return paragraphs.stream()
                        .map(paragraph -> Escape.line(paragraph)
                                .replaceAll("(.{1," + COMMENT_WIDTH + "}|\\S+)(?: +|$)", "# $1\n"))
                        .collect(Collectors.joining())
                + "\n";
    }

    private Scope modelScope() {
        return Scope.of(descriptor.original().place(), fitFactors);
    }

    private void set(String key, Object value) {
        descriptor.set(List.of(key), value);
    }

    private Experiment parse() {
        return Experiment.parse(file, file, descriptor.text());
    }

    private Scenario atFitsSize() {
        return firstScenario(descriptor);
    }

    private Scenario firstScenario(YamlEditor edited) {
        Experiment experiment = Experiment.parse(file, file, edited.text());
        return experiment.scenario(experiment.conditions(Map.of()).get(0));
    }

    private static List<String> sorted(List<String> lines) {
        return lines.stream().sorted().toList();
    }
}
