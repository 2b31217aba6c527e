package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Level;

/** The {@code covariates} section of a descriptor, with one declaration for each element of its entries. */
public record CovariateSection(List<Declaration> all) {
    /** How a model takes a covariate. */
    public enum Treatment {
        /** It is taken as it is, like the paper's X. */
        KNOWN,
        /** It varies within people, and is known only because it has a formula under {@code simulate}. */
        KNOWN_BY_DEFAULT,
        /** It varies within people, and is one more response of the model. */
        MODELLED
    }

    /** One covariate, with the formula that simulates it if it has one. */
    public record Declaration(Scope.Element element, Level level, Treatment treatment, Optional<Scope.Bound> formula) {
        public String name() {
            return element.flatName();
        }

        public SourceLine place() {
            return element.scope().place();
        }

        /** The name of the parameter that is a person's mean of this covariate, if it is modelled. */
        String latentMean() {
            return "latent_mean_" + element.name();
        }
    }

    static CovariateSection read(YamlNode.Section root, Scope scope) {
        List<Declaration> all = new ArrayList<>();
        for (YamlNode.Entry entry : root.child("covariates").entries()) {
            YamlNode.Section body = entry.value().section().only("level", "simulate", "known");
            Level level = level(body, entry.key().place());
            for (Scope.Element element : scope.elements(entry.key())) {
                all.add(new Declaration(
                        element,
                        level,
                        treatment(body, level),
                        body.get("simulate").map(element.scope()::bind)));
                ModelLimit.COVARIATES.check(all.size(), entry.key().place());
            }
        }
        return new CovariateSection(List.copyOf(all));
    }

    /** The covariates that are taken as they are, in the order of the model's given covariates. */
    public List<Declaration> known() {
        return all.stream()
                .filter(covariate -> covariate.treatment() != Treatment.MODELLED)
                .toList();
    }

    List<Declaration> modelled() {
        return all.stream()
                .filter(covariate -> covariate.treatment() == Treatment.MODELLED)
                .toList();
    }

    /**
     * The descriptor that generates the data, if that is not the given one. A covariate with both {@code simulate} and
     * {@code known: false} is drawn from its formula and affects the responses as it is, and only the fit models it.
     */
    public static Optional<YamlNode.Section> asSimulated(YamlNode.Section root) {
        YamlNode.Section covariates = root.child("covariates");
        List<YamlNode.Entry> entries = new ArrayList<>();
        for (YamlNode.Entry entry : covariates.entries()) {
            YamlNode.Section body = entry.value().section();
            boolean drawn = body.get("simulate").isPresent() && treatment(body, Level.WITHIN) == Treatment.MODELLED;
            entries.add(
                    drawn
                            ? new YamlNode.Entry(
                                    entry.key(), body.with("known", new YamlNode.Text(body.place(), "true")))
                            : entry);
        }
        return entries.equals(covariates.entries())
                ? Optional.empty()
                : Optional.of(root.with("covariates", new YamlNode.Section(covariates.place(), entries)));
    }

    /** Makes the known covariates part of a model that is being built, and names the modelled ones. */
    void declareIn(Symbols symbols) {
        modelled().forEach(covariate -> symbols.modelledCovariates().put(covariate.name(), covariate.latentMean()));
        for (Declaration covariate : known()) {
            symbols.claim(covariate.name(), covariate.place());
            symbols.covariates().add(new Covariate(covariate.name(), covariate.level()));
        }
    }

    private static Level level(YamlNode.Section body, SourceLine place) {
        List<Level> levels = List.of(Level.values());
        List<String> words = levels.stream().map(Symbols::word).toList();
        String expected = "expected the 'level' " + String.join(", ", words.subList(0, 2)) + " or " + words.get(2);
        YamlNode level = body.get("level").orElseThrow(() -> place.error(expected));
        if (!words.contains(level.text())) {
            throw level.place()
                    .error(expected + ", not " + YamlNode.quote(level.text()) + "."
                            + Spelling.hint(level.text(), words));
        }
        return levels.get(words.indexOf(level.text()));
    }

    private static Treatment treatment(YamlNode.Section body, Level level) {
        Optional<YamlNode> known = body.get("known");
        if (known.isEmpty() && level == Level.WITHIN) {
            return body.get("simulate").isPresent() ? Treatment.KNOWN_BY_DEFAULT : Treatment.MODELLED;
        } else if (known.isEmpty() || Parameters.yesOrNo(known.get())) {
            return Treatment.KNOWN;
        } else if (level != Level.WITHIN) {
            throw known.get()
                    .place()
                    .error(
                            "only a covariate of the level 'within' can have 'known: false'. To model one that has a"
                                    + " value per participant, state it under 'between', as in 'age ~ normal(mean_age, sd_age)'");
        }
        return Treatment.MODELLED;
    }
}
