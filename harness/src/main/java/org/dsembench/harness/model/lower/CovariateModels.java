package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.lower.CovariateSection.Declaration;
import org.dsembench.samplers.model.Variable;

/**
 * Rewrites a descriptor so that each modelled covariate is one more response. That centres it on the person's latent
 * mean, gives it a past and integrates out its missing values. For a covariate x of a response y, it adds
 *
 * <pre>
 * between:      x = latent_mean_x
 * within:       x ~ normal(ar_x * lag(x) + x_on_lag_y * lag(y) + x_on_y * y, sd_x)
 * correlations: {participants: [mu, latent_mean_x], prior: lkj(1)}
 * </pre>
 *
 * <p>The term in y is left out if x affects y on the same occasion. A relation that x's model lacked would be absorbed
 * by the user's own parameters, so x is related to every variable and predictor that shapes the responses.
 */
final class CovariateModels {
    private final YamlNode.Section root;
    private final List<Declaration> covariates;
    private final Set<String> declaredByUser;
    private final Map<String, List<YamlNode>> addedLines = new HashMap<>();
    private final List<YamlNode.Entry> addedParameters = new ArrayList<>();
    private final Set<String> parameters = new LinkedHashSet<>();
    private final Set<String> relations = new LinkedHashSet<>();

    /** A descriptor with the models of its covariates written out, and the names that these models have. */
    record Rewritten(YamlNode.Section root, ModelledCovariates modelled) {}

    private CovariateModels(YamlNode.Section root, Scope scope, List<Declaration> covariates) {
        this.root = root;
        this.covariates = covariates;
        declaredByUser = root.child("parameters").entries().stream()
                .flatMap(entry -> scope.elements(entry.key()).stream())
                .map(Scope.Element::name)
                .collect(Collectors.toSet());
    }

    static Rewritten rewrite(YamlNode.Section root, Scope scope, CovariateSection section) {
        List<Declaration> covariates = section.modelled();
        if (covariates.isEmpty() || root.list("within").isEmpty()) {
            return new Rewritten(root, ModelledCovariates.NONE);
        }
        CovariateModels whiteNoise = new CovariateModels(root, scope, covariates);
        covariates.forEach(x -> whiteNoise.addEquations(x, List.of(), List.of("0")));
        StatedModel stated = new StatedModel(whiteNoise.descriptor(), scope, section);

        CovariateModels models = new CovariateModels(root, scope, covariates);
        models.addAll(stated);
        List<String> names = covariates.stream().map(Declaration::name).toList();
        return new Rewritten(models.descriptor(), new ModelledCovariates(names, models.parameters, models.relations));
    }

    private void addAll(StatedModel stated) {
        // A latent mean that the descriptor declares as common to all people, or correlates itself, is left as it is.
        List<Declaration> toRelate = covariates.stream()
                .filter(x -> stated.variesBetweenPeople(x.latentMean())
                        && !stated.correlates("participants", x.latentMean()))
                .toList();
        // One level joins the latent means' correlations. Several levels predict the latent means instead, since a
        // common block would change what the descriptor says of the levels' correlations with each other.
        List<String> levels = stated.levelEffects();
        boolean levelJoins = levels.size() == 1 && !stated.correlates("participants", levels.get(0));
        Map<String, List<String>> sameOccasion = sameOccasionPredictors(stated);
        for (Declaration x : covariates) {
            List<String> predictors = new ArrayList<>();
            if (toRelate.contains(x) && !declaredByUser.contains(x.latentMean())) {
                String mean = "latent_mean_" + x.name();
                stated.levelPredictors().forEach(formula -> predictors.add(term(x, mean, formula, formula)));
                for (String level : levelJoins ? List.<String>of() : levels) {
                    predictors.add(term(x, mean, level, "%1$s - mean(%1$s)".formatted(level)));
                }
            }
            addEquations(x, predictors, withinTerms(x, stated, sameOccasion.getOrDefault(x.name(), List.of())));
        }
        correlate(Stream.concat(
                        levelJoins ? levels.stream() : Stream.empty(),
                        toRelate.stream().map(Declaration::latentMean))
                .toList());
    }

    private List<String> withinTerms(Declaration x, StatedModel stated, List<String> sameOccasion) {
        List<String> terms = new ArrayList<>();
        terms.add("%s * lag(%s)".formatted(parameter(x, "ar_" + x.name()), x.name()));
        List<String> others = new ArrayList<>();
        for (int lag = 2; lag <= stated.maximumLag(x.name()); lag++) {
            others.add("lag(%s, %s)".formatted(x.name(), lag));
        }
        Stream.concat(
                        stated.dynamicVariables().stream().map(Variable::name),
                        covariates.stream().filter(other -> !other.equals(x)).map(Declaration::name))
                .forEach(name -> others.add("lag(" + name + ")"));
        others.addAll(sameOccasion);
        others.addAll(stated.timePredictors());
        others.forEach(formula -> terms.add(term(x, x.name(), formula, formula)));
        return terms;
    }

    /**
     * For each covariate, the variables and other covariates that predict it on the same occasion. Every pair is related
     * once, in a direction that makes no cycle. A latent variable is left out if it affects a variable that the
     * covariate affects too, since the two effects could not be told apart.
     */
    private Map<String, List<String>> sameOccasionPredictors(StatedModel stated) {
        Map<String, List<String>> predictors = new HashMap<>();
        for (int c = covariates.size() - 1; c >= 0; c--) {
            String x = covariates.get(c).name();
            Set<String> affected = affectedAtOnce(x, stated, predictors);
            Stream<String> variables = stated.dynamicVariables().stream()
                    .filter(variable -> !variable.equation().isExact()
                            && (variable.observed()
                                    || Collections.disjoint(affected, stated.affectedAtOnce(variable.name()))))
                    .map(Variable::name);
            predictors.put(
                    x,
                    Stream.concat(variables, covariates.stream().map(Declaration::name))
                            .filter(name -> !affected.contains(name) && !stated.correlates("within", x, name))
                            .toList());
        }
        return predictors;
    }

    /** What a covariate affects on the same occasion, through the stated equations and the given predictors. */
    private static Set<String> affectedAtOnce(String x, StatedModel stated, Map<String, List<String>> predictors) {
        Set<String> affected = stated.affectedAtOnce(x);
        for (int before = 0; before < affected.size(); ) {
            before = affected.size();
            predictors.forEach((covariate, causes) -> {
                if (!Collections.disjoint(causes, affected)) {
                    affected.addAll(stated.affectedAtOnce(covariate));
                }
            });
        }
        return affected;
    }

    private void addEquations(Declaration x, List<String> meanPredictors, List<String> withinTerms) {
        SourceLine place = x.place();
        YamlNode deviation = section(place, entry(place, "predictors", texts(place, meanPredictors)));
        declare(x.latentMean(), section(place, entry(place, "participants", deviation)));
        parameters.add("tau_" + x.latentMean());
        addLine("between", new YamlNode.Text(place, x.name() + " = " + x.latentMean()));
        String equation = "%s ~ normal(%s, %s)"
                .formatted(x.name(), String.join(" + ", withinTerms), parameter(x, "sd_" + x.name()));
        addLine("within", new YamlNode.Text(place, equation));
    }

    private void correlate(List<String> effects) {
        if (effects.size() < 2) {
            return;
        }
        SourceLine place = covariates.get(0).place();
        addLine(
                "correlations",
                section(
                        place,
                        entry(place, "participants", texts(place, effects)),
                        entry(place, "prior", new YamlNode.Text(place, "lkj(1)"))));
        List<String> flat = effects.stream().map(Symbols::flatName).toList();
        // The block's sampled parameters are named in the order in which its members are built, which may be any.
        flat.forEach(first -> flat.forEach(second -> {
            parameters.add("cor_" + first + "_" + second);
            relations.add("partial_cor_" + first + "_" + second);
        }));
    }

    /** The product of a predictor and a new slope, whose name is such as {@code x_on_lag_y1}. */
    private String term(Declaration x, String outcome, String predictor, String formula) {
        String slope =
                outcome + "_on_" + predictor.replaceAll("[^\\p{L}\\p{N}]+", "_").replaceAll("^_|_$", "");
        while (parameters.contains(slope)) {
            slope += "_";
        }
        relations.add(slope);
        return "%s * (%s)".formatted(parameter(x, slope), formula);
    }

    /** Declares a parameter of a covariate's model, whose name the descriptor must not use for something else. */
    private String parameter(Declaration x, String name) {
        Pattern word = Pattern.compile("\\b" + Pattern.quote(name) + "\\b");
        Stream.of("between", "within", "initial")
                .flatMap(key -> root.list(key).stream())
                .filter(line -> word.matcher(line.text()).find())
                .forEach(line -> {
                    throw line.place()
                            .error(("%s is the name of a parameter in the model that the covariate %s gets. Give your"
                                            + " own parameter another name")
                                    .formatted(name, x.name()));
                });
        declare(name, section(x.place()));
        return name;
    }

    /** An entry that the descriptor has for the name, perhaps with a prior or a true value, takes precedence. */
    private void declare(String name, YamlNode.Section body) {
        parameters.add(name);
        if (!declaredByUser.contains(name)) {
            addedParameters.add(entry(body.place(), name, body));
        }
    }

    private void addLine(String key, YamlNode line) {
        addedLines
                .computeIfAbsent(key, absent -> new ArrayList<>(root.list(key)))
                .add(line);
    }

    private YamlNode.Section descriptor() {
        YamlNode.Section declared = root.child("parameters");
        YamlNode.Section rewritten = root.with(
                "parameters",
                new YamlNode.Section(
                        declared.place(),
                        Stream.concat(declared.entries().stream(), addedParameters.stream())
                                .toList()));
        for (Map.Entry<String, List<YamlNode>> lines : addedLines.entrySet()) {
            SourceLine place = root.get(lines.getKey()).orElse(root).place();
            rewritten = rewritten.with(lines.getKey(), new YamlNode.Items(place, lines.getValue()));
        }
        return rewritten;
    }

    private static YamlNode.Entry entry(SourceLine place, String key, YamlNode value) {
        return new YamlNode.Entry(new YamlNode.Text(place, key), value);
    }

    private static YamlNode.Section section(SourceLine place, YamlNode.Entry... entries) {
        return new YamlNode.Section(place, List.of(entries));
    }

    private static YamlNode texts(SourceLine place, List<String> values) {
        return new YamlNode.Items(
                place,
                values.stream()
                        .<YamlNode>map(value -> new YamlNode.Text(place, value))
                        .toList());
    }
}
