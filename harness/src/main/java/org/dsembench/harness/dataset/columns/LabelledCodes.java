package org.dsembench.harness.dataset.columns;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Finds the codes for no answer that an SPSS file labels but does not declare missing. */
final class LabelledCodes {
    /** Words for no answer in English, German, Dutch, the Romance and the Nordic languages, without accents. */
    private static final String WORDS = "(?:"
            + "missing|missed|refus\\w*|declined?|skip(?:ped)?|unknown|unanswered|inapplicable|timed? ?out|expired"
            + "|no (?:answer|response|data|reply)|non ?response|(?:don ?t|do not) know|prefer not|rather not"
            + "|not (?:applicable|answered|asked|shown|displayed|available|ascertained|reported|seen)"
            + "|(?:does not|doesn ?t) apply"
            + "|keine (?:angabe|antwort)|weiss (?:ich )?nicht|fehlend\\w*|verweigert|unbekannt|entfallt"
            + "|nicht (?:beantwortet|zutreffend|erhoben|gefragt)|trifft nicht zu"
            + "|niet van toepassing|weet (?:ik )?niet|geen antwoord|onbekend|ontbre\\w+|niet ingevuld"
            + "|ne sai[st] pas|sans (?:objet|reponse)|non (?:applicable|concerne|reponse)|manquant\\w*"
            + "|no (?:sabe|contesta|responde|aplica|procede)|sin respuesta|nao (?:sabe|sei|se aplica|respondeu)"
            + "|non (?:so|sa|risponde|applicabile)|mancante"
            + "|vet (?:ej|inte|ikke)|ved ikke|(?:ej|ikke) (?:aktuel+t?|relevant|tillamplig\\w*)|ubesvart|uoppgitt"
            + ")";

    private static final String ABBREVIATIONS = "(?:n ?a|dk|k ?a|n ?v ?t|nsp|ns nc)";
    private static final Pattern MENTION = Pattern.compile("\\b" + WORDS + "\\b|^" + ABBREVIATIONS + "$");

    /** A label that says nothing else, such as "9 = prefer not to say" or "don't know / refused". */
    private static final Pattern NO_ANSWER = Pattern.compile("(?:\\d+ )?(?:(?:i |user |system )?(?:" + WORDS + "|"
            + ABBREVIATIONS + ")(?: (?:to )?(?:say|answer)| value| data)?(?: or | |$)){1,4}");

    /** On a scale from "does not apply" to "applies fully", the first label is an answer like the others. */
    private static final Pattern APPLIES = Pattern.compile("appl|trifft|treffend|toepassing|aplica");

    private final Map<Double, String> labels;
    private final double[] distinctValues;

    /** Takes the labels in the order of their values, and a column in which NaN is missing. */
    LabelledCodes(Map<Double, String> labels, double[] values) {
        this.labels = labels;
        distinctValues = labels.isEmpty()
                ? new double[0]
                : Arrays.stream(values)
                        .filter(value -> !Double.isNaN(value))
                        .distinct()
                        .toArray();
    }

    /**
     * The column's values that lie beyond its scale and whose whole labels say that there was no answer. "Refused" is
     * not among them if it stands next to "Rather refused".
     */
    List<Double> certain() {
        return mentioningNoAnswer().stream()
                .filter(value -> DoubleStream.of(value - 1, value, value + 1)
                        .filter(this::mentionsNoAnswer)
                        .allMatch(near -> NO_ANSWER.matcher(plainLabel(near)).matches()))
                .toList();
    }

    /** The column's values that may be answers or codes, once the {@link #certain()} ones are removed. */
    List<Double> doubtful() {
        return Stream.concat(mentioningNoAnswer().stream(), standingApart().stream())
                .distinct()
                .toList();
    }

    /** The column's values whose labels have words for no answer, and that lie beyond all the others. */
    private List<Double> mentioningNoAnswer() {
        DoubleSummaryStatistics scale = DoubleStream.concat(
                        Arrays.stream(distinctValues), labels.keySet().stream().mapToDouble(value -> value))
                .filter(value -> !mentionsNoAnswer(value))
                .summaryStatistics();
        return labels.keySet().stream()
                .filter(value -> occurs(value) && mentionsNoAnswer(value) && scale.getMin() < scale.getMax())
                .filter(value -> value < scale.getMin() || value > scale.getMax())
                .toList();
    }

    /**
     * The column's values whose labels, in whatever words, stand apart from those of the scale: 8 where only 1, 7 and 8
     * are labelled or only 8 is, or 9 where 1 to 5 and 9 are.
     */
    private List<Double> standingApart() {
        DoubleSummaryStatistics unlabelled = Arrays.stream(distinctValues)
                .filter(value -> !labels.containsKey(value))
                .summaryStatistics();
        List<Double> anchors = anchors(unlabelled);
        double low = anchors.isEmpty() ? Math.min(0, unlabelled.getMin()) : anchors.get(0);
        double high = anchors.isEmpty() ? unlabelled.getMax() : anchors.get(anchors.size() - 1);
        boolean isFullyLabelled = unlabelled.getCount() == 0;
        boolean hasOtherAnchors =
                anchors.isEmpty() && labels.keySet().stream().anyMatch(value -> value >= low && value <= high);
        if (hasOtherAnchors || (isFullyLabelled && anchors.size() < 2)) {
            return List.of();
        }
        return labels.keySet().stream()
                .filter(value -> occurs(value) && (value < low || value > high))
                .filter(value -> !isFullyLabelled || value < 0 || value == 8 || value == 9 || value >= 77)
                // A label such as "10 or more" is an answer.
                .filter(value -> !plainLabel(value).matches(".*\\d.*"))
                .toList();
    }

    /** The longest run of evenly spaced labelled values that starts as a scale does and spans all unlabelled ones. */
    private List<Double> anchors(DoubleSummaryStatistics unlabelled) {
        List<Double> labelled = List.copyOf(labels.keySet());
        List<Double> longest = List.of();
        for (int from = 0; from + 1 < labelled.size() && labelled.get(from) <= 1; from++) {
            double step = labelled.get(from + 1) - labelled.get(from);
            int to = from + 1;
            while (to + 1 < labelled.size() && labelled.get(to + 1) - labelled.get(to) == step) {
                to++;
            }
            boolean spans = labelled.get(from) <= unlabelled.getMin() && labelled.get(to) >= unlabelled.getMax();
            if (spans && to + 1 - from >= longest.size()) {
                longest = labelled.subList(from, to + 1);
            }
        }
        return longest;
    }

    private boolean occurs(double value) {
        return Arrays.stream(distinctValues).anyMatch(other -> other == value);
    }

    private boolean mentionsNoAnswer(double value) {
        String label = plainLabel(value);
        return MENTION.matcher(label).find() && !(APPLIES.matcher(label).find() && isOnScaleOfApplying(value));
    }

    /** Whether a value can be on a rating scale, and other labels speak of applying too. */
    private boolean isOnScaleOfApplying(double value) {
        return value >= 0
                && value <= 7
                && labels.keySet().stream()
                        .anyMatch(other -> other != value
                                && APPLIES.matcher(plainLabel(other)).find());
    }

    /** A value's label in lower case, without accents or punctuation; "" if it has none. */
    private String plainLabel(double value) {
        return Normalizer.normalize(labels.getOrDefault(value, "").toLowerCase(Locale.ROOT), Normalizer.Form.NFD)
                .replace("ß", "ss")
                .replaceAll("\\p{M}", "")
                .replaceAll("[^\\p{L}\\d]+", " ")
                .strip();
    }
}
