package org.dsembench.harness.tools.fit.residuals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.tools.fit.advice.Topic;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;

/**
 * Chooses the warnings that the checks call for. One fault often fails several checks, so only the clearest failure is
 * explained, and the others are listed after it. The errors' shape and the items' scales get a warning of their own.
 */
record ResidualAdvice(Model model, LabelledData input, int responses) {
    private static final int MAX_NAMED = 4;

    /** An item with at most this many values is pointed to the ordinal type. */
    private static final int FEW_VALUES = 7;

    /** An item has a floor or a ceiling if this share of its responses lie there. */
    private static final double SHARE_AT_LIMIT = 0.1;

    /** From this share on, the floor or the ceiling gets a warning and not only a note. */
    private static final double LARGE_SHARE_AT_LIMIT = 0.25;

    private static final int MIN_RESPONSES = 30;

    private static final Set<Aspect> TRENDS = Set.of(Aspect.TREND, Aspect.CURVE, Aspect.DAY_TREND, Aspect.DAY_CURVE);

    /** Unequal spreads also make the pooled errors heavy-tailed. */
    private static final Set<Aspect> SPREADS =
            Set.of(Aspect.START_SPREAD, Aspect.RESTART_SPREAD, Aspect.SPREAD_TREND, Aspect.PERSONAL_SPREAD);

    /**
     * An item that cannot be normal.
     *
     * @param finding what its values are like
     * @param entry its line in the descriptor
     */
    private record LimitedItem(int response, String finding, String entry, double shareAtLimit) {}

    /** @param failed the failed checks, the clearest first */
    List<Warning> warnings(List<CheckOutcome> failed) {
        List<CheckOutcome> structure = failed.stream()
                .filter(result -> result.aspect().family != Aspect.Family.SHAPE)
                .toList();
        List<LimitedItem> items = IntStream.range(0, responses)
                .boxed()
                .flatMap(u -> limitedItem(u).stream())
                .toList();
        List<CheckOutcome> shape = failed.stream()
                .filter(result -> result.aspect().family == Aspect.Family.SHAPE)
                .filter(result -> items.stream().noneMatch(item -> item.response() == result.response()))
                .filter(result -> structure.stream().noneMatch(other -> explains(other, result)))
                .toList();
        return Stream.of(misfit(withCauseFirst(structure)), misfit(shape), pointerToResponses(items))
                .flatMap(Optional::stream)
                .toList();
    }

    /**
     * Puts the likeliest cause first, where the clearest evidence points to a symptom. A trend causes autocorrelation and
     * differences between people, but neither causes a trend. In a large study small differences between people give the
     * clearest evidence, but an autocorrelation biases the estimates more, unless they account for it.
     */
    private static List<CheckOutcome> withCauseFirst(List<CheckOutcome> failed) {
        List<CheckOutcome> symptoms = failed.stream()
                .takeWhile(result -> !result.isSlight() && isSymptom(result.aspect()))
                .toList();
        Stream<CheckOutcome> trends = failed.stream()
                .filter(result -> !symptoms.isEmpty() && !result.isSlight() && TRENDS.contains(result.aspect()));
        Stream<CheckOutcome> autocorrelations = symptoms.stream()
                .filter(result -> result.aspect() == Aspect.OWN_LAG
                        && symptoms.subList(0, symptoms.indexOf(result)).stream()
                                .noneMatch(clearer -> accountsFor(clearer, result)));
        return Stream.concat(Stream.concat(trends, autocorrelations).limit(1), failed.stream())
                .distinct()
                .toList();
    }

    private static boolean isSymptom(Aspect aspect) {
        return aspect == Aspect.OWN_LAG || aspect == Aspect.SPREAD_TREND || aspect.family == Aspect.Family.PEOPLE;
    }

    /** Differences of size r between people leave an autocorrelation of about r², and differences in spread leave none. */
    private static boolean accountsFor(CheckOutcome clearer, CheckOutcome autocorrelation) {
        return !SPREADS.contains(clearer.aspect())
                && 2 * clearer.size() * clearer.size() > Math.abs(autocorrelation.size());
    }

    private static boolean explains(CheckOutcome structure, CheckOutcome shape) {
        return structure.response() == shape.response()
                && (shape.isSlight() || (shape.aspect() == Aspect.TAILS && SPREADS.contains(structure.aspect())));
    }

    private Optional<Warning> misfit(List<CheckOutcome> failed) {
        if (failed.isEmpty()) {
            return Optional.empty();
        }
        CheckOutcome clearest = failed.get(0);
        List<CheckOutcome> comparable = failed.stream()
                .filter(result -> result.isSlight() == clearest.isSlight())
                .toList();
        List<String> alike = comparable.stream()
                .filter(result -> result.aspect() == clearest.aspect())
                .map(result -> column(result.response()))
                .distinct()
                .toList();
        List<String> others = comparable.stream()
                .map(CheckOutcome::aspect)
                .filter(aspect -> aspect != clearest.aspect())
                .distinct()
                .map(aspect -> "'" + aspect.label() + "'")
                .toList();
        Remedy remedy = new Remedy(model, input, clearest);
        String text =
                remedy.finding() + " (" + clearest.aspect().measure() + " " + Numbers.fixed(clearest.size(), 2) + ")."
                        + (alike.size() > 1
                                ? " The same check fails for "
                                        + ShortList.of(alike.subList(1, alike.size()), MAX_NAMED, ", ") + "."
                                : "")
                        + (clearest.isSlight() ? " This misfit is slight, and may matter little. " : " ")
                        + remedy.advice()
                        + (others.isEmpty()
                                ? ""
                                : " Other checks failed too, perhaps for the same reason: "
                                        + ShortList.of(others, MAX_NAMED, ", ") + ".");
        Stream<String> related =
                Stream.of(clearest.other()).filter(name -> !name.isEmpty()).map(input.origin()::column);
        return Optional.of(warning(clearest.isSlight(), text, Stream.concat(alike.stream(), related)));
    }

    private Optional<Warning> pointerToResponses(List<LimitedItem> items) {
        if (items.isEmpty()) {
            return Optional.empty();
        }
        String text = ("The model takes its responses as normal, but %s. That can distort the variances and the lagged"
                        + " effects, most of all for people near an end of the scale. To allow for it, add under 'responses': %s.")
                .formatted(
                        ShortList.of(items.stream().map(LimitedItem::finding).toList(), MAX_NAMED, "; "),
                        items.get(0).entry() + (items.size() > 1 ? ", and likewise for the others" : ""));
        return Optional.of(warning(
                items.stream().allMatch(item -> item.shareAtLimit() < LARGE_SHARE_AT_LIMIT),
                text,
                items.stream().map(item -> column(item.response()))));
    }

    private Optional<LimitedItem> limitedItem(int response) {
        Dataset data = input.data();
        double[] values = IntStream.range(0, data.participants())
                .boxed()
                .flatMapToDouble(person ->
                        IntStream.range(0, data.length(person)).mapToDouble(t -> data.response(person, t, response)))
                .filter(Double::isFinite)
                .toArray();
        if (values.length < MIN_RESPONSES || model.responses().get(response).isLimited()) {
            return Optional.empty();
        }
        double lowest = Arrays.stream(values).min().orElseThrow();
        double highest = Arrays.stream(values).max().orElseThrow();
        double atFloor = Arrays.stream(values).filter(value -> value == lowest).count() / (double) values.length;
        double atCeiling =
                Arrays.stream(values).filter(value -> value == highest).count() / (double) values.length;
        double share = Math.max(atFloor, atCeiling);
        String name = model.variables().get(model.indicators()[response]).name();
        String atLimit = "%s%% of its responses at %s"
                .formatted(Numbers.fixed(100 * share, 0), Numbers.exact(atFloor >= atCeiling ? lowest : highest));
        double[] categories =
                Arrays.stream(values).distinct().limit(FEW_VALUES + 1).sorted().toArray();
        if (categories.length <= FEW_VALUES) {
            String finding = column(response) + " has only " + categories.length + " values"
                    + (share < SHARE_AT_LIMIT ? "" : ", with " + atLimit);
            return Optional.of(new LimitedItem(response, finding, ordinalEntry(name, categories), share));
        }
        List<String> limits = new ArrayList<>();
        if (atFloor >= SHARE_AT_LIMIT) {
            limits.add("lower: " + Numbers.exact(lowest));
        }
        if (atCeiling >= SHARE_AT_LIMIT) {
            limits.add("upper: " + Numbers.exact(highest));
        }
        return limits.isEmpty()
                ? Optional.empty()
                : Optional.of(new LimitedItem(
                        response,
                        column(response) + " has " + atLimit,
                        "'" + name + ": {type: censored, " + String.join(", ", limits) + "}'",
                        share));
    }

    /** Thresholds midway between the values keep the item's units, so that the rest of the descriptor can stay as it is. */
    private static String ordinalEntry(String name, double[] categories) {
        List<String> values = Arrays.stream(categories).mapToObj(Numbers::exact).toList();
        List<String> thresholds = IntStream.range(1, categories.length)
                .mapToObj(k -> Numbers.exact((categories[k - 1] + categories[k]) / 2))
                .toList();
        return categories.length > 2
                ? "'%s: {type: ordinal, categories: %s, thresholds: {fixed: %s}}'".formatted(name, values, thresholds)
                : "'%s: {type: binary, categories: %s}', with its SD fixed at 1".formatted(name, values);
    }

    private String column(int response) {
        return input.origin().column(response);
    }

    private static Warning warning(boolean slight, String text, Stream<String> columns) {
        return (slight ? Warning.note(Topic.RESIDUALS, text) : Warning.doubt(Topic.RESIDUALS, text))
                .about(columns.distinct().toList());
    }
}
