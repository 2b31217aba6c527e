package org.dsembench.harness.tools.fit.advice;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.run.FinishedRun;
import org.dsembench.harness.tools.fit.estimates.Standardised;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/** Runs every check of one model on one dataset. */
public final class FitChecks {

    private static final double FEW_NON_STATIONARY = 0.05;

    /** The topics of the warnings that slow mixing brings. */
    private static final Set<String> SYMPTOMS = Set.of("R-hat", "ESS", "divergences");

    private final Model model;
    private final LabelledData input;
    private final List<Warning> beforeSampling = new ArrayList<>();

    /** @param ofReading what was doubted while the file was read */
    public FitChecks(Model model, LabelledData input, List<String> ofReading) {
        this.model = model;
        this.input = input;
        beforeSampling.addAll(new ConstantPeople(model, input).warnings());
        beforeSampling.addAll(Outliers.warnings(model, input));
        ofReading.forEach(text -> beforeSampling.add(Warning.doubt("data", text)));
        beforeSampling.addAll(PriorScale.warnings(model, input.data()));
        beforeSampling.addAll(new WideStart(model, input.data()).warnings());
    }

    /** What the data and the model show by themselves. A grave one means that there is no posterior to sample. */
    public List<Warning> beforeSampling() {
        return List.copyOf(beforeSampling);
    }

    /** What a finished run adds: causes first, then their symptoms. */
    public List<Warning> afterSampling(FinishedRun outcome) {

        Map<String, Summary> summaries = outcome.summaries();
        List<Point> points = outcome.chains().stream()
                .flatMap(chain -> chain.points().stream())
                .toList();
        List<Warning> warnings = new ArrayList<>(Identification.warnings(
                model, input.data(), points, outcome.run().cost().evaluations()));
        // Only Markov chains mix or visit, and what is not identified needs no second explanation.
        Map<String, double[][]> chains =
                outcome.run().health().kind() == Health.Kind.MARKOV ? outcome.draws() : new LinkedHashMap<>();
        warnings.forEach(warning -> chains.keySet().removeAll(warning.parameters()));
        warnings.addAll(new PoorMixing(chains, summaries).warnings());
        warnings.addAll(PriorConflict.warnings(model, summaries));
        if (model.startsStationary() && RunWarnings.divergedOften(outcome.run())) {
            warnings.add(Warning.doubt(
                    "unit root",
                    "A stationary start has no density for a person whose series is unstable, and draws that reach that edge diverge."
                            + " Keep the autoregressions inside it, as tanh(phi) does, or take out any trend."));
        }
        boolean causeKnown = Stream.concat(beforeSampling.stream(), warnings.stream())
                .anyMatch(warning -> !warning.isNote() && !warning.topic().equals(PoorMixing.TRADE_OFF));
        warnings.addAll(RareTails.warnings(model, input.data(), chains, summaries, causeKnown));
        warnings.addAll(new RunWarnings(outcome.run(), summaries, causeKnown).warnings());
        return warnings;
    }

    /** Names a likely cause of a run's other warnings, where a latent response was explosive in some draws. */
    public Optional<Warning> ofExplosions(Standardised paths, List<Warning> ofRun) {
        boolean mixedPoorly =
                ofRun.stream().anyMatch(warning -> !warning.isNote() && SYMPTOMS.contains(warning.topic()));
        return model.hasLimitedResponses() && paths.nonStationary() > 0 && mixedPoorly
                ? Optional.of(
                        Warning.note(
                                "explosive",
                                "Some people's series are explosive in some draws. A long stay at the floor or the ceiling is also fitted by a latent response"
                                        + " that runs away, and chains enter and leave that region slowly. Bound the lagged coefficients, as tanh(phi) does."))
                : Optional.empty();
    }

    /** Says so if many draws had to be left out of the standardised paths. */
    public static Optional<Warning> ofStandardised(Standardised paths) {
        return paths.nonStationary() > FEW_NON_STATIONARY * paths.personDraws()
                ? Optional.of(Warning.note(
                        "not stationary",
                        paths.count()
                                + (paths.summaries().isEmpty()
                                        ? " So there are no standardised paths."
                                        : " The standardised paths describe the others.")
                                + " A trend that the model lacks is a common cause."))
                : Optional.empty();
    }
}
