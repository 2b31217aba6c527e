package org.dsembench.harness.tools.fit.advice;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.dataset.columns.DataWarning;
import org.dsembench.harness.model.prior.FactorSigns;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.run.FinishedRun;
import org.dsembench.harness.tools.fit.estimates.Standardised;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/** Runs every check of one model on one dataset. */
public final class FitChecks {

    private static final double TOLERATED_NON_STATIONARY_SHARE = 0.05;

    /** The topics of the warnings that report slow mixing without naming its cause. */
    private static final Set<Topic> SLOW_MIXING_TOPICS = Set.of(Topic.RHAT, Topic.ESS, Topic.DIVERGENCES);

    private final Model model;
    private final LabelledData input;
    private final List<Warning> beforeSampling = new ArrayList<>();

    private final List<Warning> contradictions = new ArrayList<>();

    /**
     * @param truth the descriptor's true value of each parameter, or NaN where it has none
     * @param fileWarnings the warnings that arose while the data file was read
     */
    public FitChecks(Model model, double[] truth, LabelledData input, List<DataWarning> fileWarnings) {
        this.model = model;
        this.input = input;
        beforeSampling.addAll(new ConstantPeople(model, input).warnings());
        beforeSampling.addAll(Outliers.warnings(model, input));
        fileWarnings.forEach(warning ->
                beforeSampling.add(Warning.doubt(Topic.DATA, warning.text()).about(warning.columns())));
        PriorScale.conflict(model, input.data(), truth, input.origin()::column).ifPresent(contradictions::add);
        new StatedStart(model, input.data()).conflict(input.origin()::column).ifPresent(contradictions::add);
        beforeSampling.addAll(contradictions);
    }

    /** Those of {@link #beforeSampling} that say that the data plainly contradict the priors' scale or the stated start. */
    public List<Warning> contradictions() {
        return List.copyOf(contradictions);
    }

    /** The warnings that need only the data and the model. A grave one means that the posterior is improper. */
    public List<Warning> beforeSampling() {
        return List.copyOf(beforeSampling);
    }

    /** The warnings about a finished run. Likely causes come before the diagnostics that they explain. */
    public List<Warning> afterSampling(FinishedRun finished) {

        Map<String, Summary> summaries = finished.summaries();
        List<Point> points = finished.chains().stream()
                .flatMap(chain -> chain.points().stream())
                .toList();
        List<Warning> warnings = new ArrayList<>(Identification.warnings(
                model, input.data(), points, finished.run().cost().evaluations()));
        // The checks of mixing and of tails apply only to Markov chains, and skip parameters with a known cause.
        Map<String, double[][]> chains =
                finished.run().health().kind() == Health.Kind.MARKOV ? finished.draws() : new LinkedHashMap<>();
        warnings.addAll(Plateaus.warnings(model, chains));
        warnings.forEach(warning -> chains.keySet().removeAll(warning.parameters()));
        warnings.addAll(new PoorMixing(chains, summaries, FactorSigns.loadings(model)).warnings());
        warnings.addAll(PriorConflict.warnings(model, summaries));
        boolean causeKnown = Stream.concat(beforeSampling.stream(), warnings.stream())
                .anyMatch(warning -> !warning.isNote() && warning.topic() != Topic.TRADE_OFF);
        warnings.addAll(RareTails.warnings(model, input.data(), chains, summaries, causeKnown));
        warnings.addAll(new RunWarnings(finished.run(), summaries, causeKnown).warnings());
        return warnings;
    }

    /** Names a likely cause of a run's other warnings, where a latent response was explosive in some draws. */
    public Optional<Warning> explosionNote(Standardised paths, List<Warning> runWarnings) {
        boolean mixedPoorly = runWarnings.stream()
                .anyMatch(warning -> !warning.isNote() && SLOW_MIXING_TOPICS.contains(warning.topic()));
        return model.hasLimitedResponses() && paths.nonStationary() > 0 && mixedPoorly
                ? Optional.of(Warning.note(
                                Topic.EXPLOSIVE,
                                "Some people's series are explosive in some draws."
                                        + " A long run of lowest or highest answers can also be fitted by a latent response"
                                        + " that grows without bound, and chains mix slowly between the two explanations."
                                        + " Bound the lagged coefficients, as tanh(phi) does.")
                        .about(model.variables().stream()
                                .filter(variable -> variable.response().isLimited())
                                .map(variable -> input.origin().column(variable.name()))
                                .toList()))
                : Optional.empty();
    }

    /** A note for when many draws were not stationary, and so were left out of the standardised paths. */
    public static Optional<Warning> nonStationarityNote(Standardised paths) {
        return paths.nonStationary() > TOLERATED_NON_STATIONARY_SHARE * paths.personDraws()
                ? Optional.of(Warning.note(
                        Topic.NOT_STATIONARY,
                        paths.count()
                                + (paths.summaries().isEmpty()
                                        ? " Standardised paths therefore cannot be computed."
                                        : " The standardised paths describe the stationary draws only.")
                                + " A common cause is a trend in the data that the model leaves out."))
                : Optional.empty();
    }
}
