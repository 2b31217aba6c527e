package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Parser;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * What {@code initial} and {@code restart} say about the time before a series, at its start and after a break.
 *
 * @param atStart the past of the variables that have no equation under {@code initial}
 * @param restartsAsInitial whether {@code initial} holds after a break too
 * @param equations the lines under {@code initial} that are equations
 * @param place the line for errors about the start
 */
public record SeriesStart(Past atStart, boolean restartsAsInitial, List<YamlNode> equations, SourceLine place) {
    /** From this length on, the first occasion weighs so little that a large network's run-in before it is abridged. */
    private static final int LONG_SERIES = 50;

    /** What came before a series. Each is a word under {@code initial}. */
    enum Past {
        /** The process has been running for a long but finite time: see {@link RunIn}. */
        RUNNING,
        /** It has been running for ever. With known covariates or timepoint effects that is the same as running. */
        STATIONARY,
        /** It has been running for ever, with covariates and timepoint effects held at their first values. */
        STATIONARY_HELD,
        /** Every variable and covariate was zero. */
        ZERO;

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }

        boolean isStationary() {
            return this == STATIONARY || this == STATIONARY_HELD;
        }

        /** Whether a covariate's values before the series are predicted from its {@link CovariateHistory}. */
        boolean predictsCovariates() {
            return this == RUNNING || this == STATIONARY;
        }
    }

    static SeriesStart read(YamlNode.Section root) {
        List<YamlNode> lines = root.list("initial");
        List<YamlNode> words =
                lines.stream().filter(line -> Parser.isName(line.text())).toList();
        List<String> known = Arrays.stream(Past.values()).map(Past::word).toList();
        Past past = Past.RUNNING;
        for (YamlNode word : words) {
            past = Past.values()[choice(word, known, "equations, 'running', 'stationary' or 'zero'")];
            if (words.size() > 1 || (past.isStationary() && lines.size() > 1)) {
                throw word.place()
                        .error("'%s' cannot go with %s under 'initial'"
                                .formatted(word.text(), words.size() > 1 ? "another such word" : "other lines"));
            }
        }
        return new SeriesStart(
                past,
                root.get("restart")
                        .filter(word -> choice(word, List.of("running", "initial"), "'running' or 'initial'") == 1)
                        .isPresent(),
                lines.stream().filter(line -> !words.contains(line)).toList(),
                root.get("initial").or(() -> root.get("within")).orElse(root).place());
    }

    /** The past of a series that follows a break. */
    Past afterBreak() {
        return restartsAsInitial ? atStart : atStart.isStationary() ? Past.STATIONARY : Past.RUNNING;
    }

    /** Whether the descriptor asks for a stationary distribution, which only a stable participant has. */
    public boolean needsStability(Model model) {
        return atStart.isStationary()
                && model.variables().stream().anyMatch(v -> v.equation().maximumLag() > 0);
    }

    /** The lines that this start adds to the model's text. */
    List<String> lines(Model model) {
        List<String> lines = new ArrayList<>();
        if (model.variables().stream().anyMatch(variable -> !variable.opening().isEmpty())) {
            lines.add("initial: " + (isExact(atStart, model) ? Past.STATIONARY : Past.RUNNING).word());
        }
        if (atStart.predictsCovariates() && hasLaggedCovariates(model)) {
            lines.add("initial: lagged covariates are predicted from their later values");
        }
        return lines;
    }

    /** Whether the model, or its covariates, would be another with {@code restart: initial} if the data had breaks. */
    public boolean changesAfterBreak(Model model) {
        return model.restartsDifferently()
                || (atStart.predictsCovariates() != afterBreak().predictsCovariates() && hasLaggedCovariates(model));
    }

    /** The model with the equations for the first occasions of each series, and the covariates that those read. */
    Model applyTo(Model stated, int occasions) {
        PastColumns columns = new PastColumns(stated);
        boolean hasWalks =
                IntStream.range(0, stated.variables().size()).anyMatch(v -> PastModel.isRandomWalk(stated, v));
        // A participant's own mean takes up the level at which their walk starts, but not also those after breaks.
        boolean walksFromZero = hasWalks && hasPersonalMeans(stated);
        boolean abridged = occasions >= LONG_SERIES
                && atStart == Past.RUNNING
                && !restartsAsInitial
                && !hasWalks
                && RunIn.canAbridge(stated);
        List<List<Equation>> opening =
                derivation(atStart, stated, columns, walksFromZero, abridged).get();
        boolean restartsAlike = restartsAsInitial
                || (equations.isEmpty()
                        && !walksFromZero
                        && !abridged
                        && (afterBreak() == atStart || (atStart.isStationary() && !PastModel.variesWithTime(stated))))
                || (stated.maximumLag() == 0 && !hasLaggedCovariates(stated));
        Optional<Supplier<List<List<Equation>>>> restart = restartsAlike
                ? Optional.empty()
                : Optional.of(new Once(derivation(afterBreak(), withoutInitial(stated), columns, false, false)));
        return new Model(
                stated.parameters(),
                stated.personEffects(),
                stated.timeEffects(),
                columns.covariates(),
                IntStream.range(0, opening.size())
                        .mapToObj(v -> stated.variables()
                                .get(v)
                                .withStart(
                                        opening.get(v),
                                        restart.<Supplier<List<Equation>>>map(
                                                        all -> () -> all.get().get(v))
                                                .orElse(null)))
                        .toList(),
                stated.correlations(),
                stated.reported());
    }

    /** Adds the covariates that an opening reads at once, and leaves the costly formulas for later. */
    private Supplier<List<List<Equation>>> derivation(
            Past past, Model stated, PastColumns columns, boolean walksFromZero, boolean abridged) {
        boolean allStated = !hasLaggedCovariates(stated)
                && stated.variables().stream()
                        .allMatch(v -> v.initial() != null || v.equation().maximumLag() == 0);
        if (past == Past.ZERO || allStated) {
            return () -> Opening.none(stated);
        } else if (isExact(past, stated)) {
            return () -> Opening.stationary(stated, place);
        }
        PastModel before = new PastModel(stated, columns, walksFromZero);
        List<Model> byDistance = IntStream.range(
                        0, Math.max(stated.maximumLag(), before.model().maximumLag()))
                .mapToObj(steps -> steps == 0 || !PastModel.variesWithTime(stated) ? stated : before.earlier(steps))
                .toList();
        if (byDistance.isEmpty()) {
            return () -> Opening.none(stated);
        }
        return () -> {
            try {
                return Opening.running(byDistance, before, new RunIn(before, abridged, place));
            } catch (InputException tooLarge) {
                if (!before.inputs().isEmpty() || PastModel.variesWithTime(stated) || stated.maximumLag() == 1) {
                    throw tooLarge;
                }
                // With few variables and very long lags, the stationary distribution has far shorter formulas.
                return Opening.stationary(stated, place);
            }
        };
    }

    private static boolean isExact(Past past, Model model) {
        return past == Past.STATIONARY_HELD || (past == Past.STATIONARY && !PastModel.variesWithTime(model));
    }

    private static boolean hasLaggedCovariates(Model model) {
        return model.covariates().stream()
                .anyMatch(covariate -> covariate.formula() instanceof DataFormula formula && formula.longestLag() > 0);
    }

    private static boolean hasPersonalMeans(Model model) {
        return Arrays.stream(model.seriesIndicators())
                .allMatch(v -> model.variables().get(v).between().leaves().stream()
                        .anyMatch(leaf -> leaf instanceof Expression.EffectValue && !model.variesWithTime(leaf)));
    }

    private static Model withoutInitial(Model model) {
        return model.withVariables(model.variables().stream()
                .map(v -> new Variable(
                        v.name(),
                        v.observed(),
                        v.between(),
                        v.equation(),
                        null,
                        List.of(),
                        null,
                        v.outcome(),
                        v.response()))
                .toList());
    }

    private static int choice(YamlNode word, List<String> known, String expected) {
        if (!known.contains(word.text())) {
            throw word.place()
                    .error("expected " + expected + ", not " + YamlNode.quote(word.text()) + "."
                            + Spelling.hint(word.text(), known));
        }
        return known.indexOf(word.text());
    }

    /** Derives the equations when they are first asked for, by any thread. */
    private static final class Once implements Supplier<List<List<Equation>>> {
        private final Supplier<List<List<Equation>>> derivation;
        private @Nullable List<List<Equation>> derived;

        Once(Supplier<List<List<Equation>>> derivation) {
            this.derivation = derivation;
        }

        @Override
        public synchronized List<List<Equation>> get() {
            if (derived == null) {
                derived = derivation.get();
            }
            return derived;
        }
    }
}
