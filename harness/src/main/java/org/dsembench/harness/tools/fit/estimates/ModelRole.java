package org.dsembench.harness.tools.fit.estimates;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.samplers.model.Expression;

/**
 * What a formula stands for in the model, as a phrase such as "loading of | joy | on factor eta". Each operation gives
 * the role of a part of that formula: the argument of an SD's {@code exp} has the role of a log SD.
 *
 * @param head the words before the subject
 * @param subject the variable concerned. Roles that differ only in it are {@link #merged} into one phrase.
 * @param tail the words after the subject
 * @param conditions the values of predictors at which it holds, such as "age = 40"
 */
record ModelRole(
        Section section, Kind kind, Rank rank, String head, String subject, String tail, List<String> conditions) {
    private static final int MAX_SUBJECTS = 3;
    private static final int MAX_PHRASES = 2;
    private static final int MAX_CONDITIONS = 2;
    private static final String LOG = "log ";

    /** The kind of quantity, which decides the words for its transformations and its predictors. */
    enum Kind {
        /** A variable's mean, or another formula that moves its level and is not carried over by a lag. */
        MEAN,
        /** The part of a regression equation that holds no within-level variable. */
        EQUATION,
        COEFFICIENT,
        SD,
        /** A variance or a precision. */
        VARIANCE,
        CORRELATION,
        OTHER
    }

    /** Something with several roles is described only by those of the first rank that it has. */
    enum Rank {
        WHOLE,
        /** A role in an equation under {@code initial}. */
        INITIAL,
        /** A place in a formula that has no name in the field. */
        PART
    }

    ModelRole(Section section, Kind kind, String head, String subject) {
        this(section, kind, Rank.WHOLE, head, subject, "", List.of());
    }

    String text() {
        return head + subject + ending();
    }

    private String ending() {
        return tail
                + (conditions.size() > MAX_CONDITIONS
                        ? " with its predictors at zero"
                        : conditions.isEmpty() ? "" : " at " + String.join(" and ", conditions));
    }

    ModelRole followedBy(String words) {
        return new ModelRole(section, kind, rank, head, subject, tail + words, conditions);
    }

    ModelRole precededBy(String words, Kind newKind) {
        return withHead(words + head, newKind);
    }

    ModelRole in(Section other) {
        return new ModelRole(other, kind, rank, head, subject, tail, conditions);
    }

    ModelRole atStart() {
        return new ModelRole(
                section, kind, Rank.INITIAL, head, subject, tail + " at the start of a series", conditions);
    }

    /** The role of one of several terms that add up to this formula, or of anything in a formula of no known form. */
    ModelRole part() {
        return rank == Rank.PART
                ? this
                : new ModelRole(section, Kind.OTHER, Rank.PART, "part of the " + head, subject, tail, conditions);
    }

    /** The role of the x in a formula f(x). */
    ModelRole argumentOf(Expression.Transform function) {
        return switch (function) {
            case EXP -> kind == Kind.SD || kind == Kind.VARIANCE ? precededBy(LOG, Kind.OTHER) : onScale("log");
            case LOG -> head.startsWith(LOG) ? withHead(head.substring(LOG.length()), Kind.OTHER) : part();
            case SQRT -> kind == Kind.SD ? insteadOfSd("variance") : part();
            case TANH -> onScale(kind == Kind.CORRELATION ? "Fisher z" : "atanh");
        };
    }

    /** The role of the variance or the precision that belongs to this SD. */
    ModelRole insteadOfSd(String noun) {
        return withHead(head.replaceFirst("SD", noun), Kind.VARIANCE);
    }

    /** The role of the term that is left where predictors have the given values. A mean then becomes an intercept. */
    ModelRole at(List<String> values) {
        if (values.isEmpty() || rank == Rank.PART) {
            return this;
        } else if (kind == Kind.MEAN || kind == Kind.EQUATION) {
            return withHead(head.replaceFirst("mean of $", "intercept of "), kind);
        }
        List<String> all =
                Stream.concat(conditions.stream(), values.stream()).distinct().toList();
        return new ModelRole(section, kind, rank, head, subject, tail, all);
    }

    /** The role of the SD of a random effect that has this role. */
    ModelRole sd(String words, Section other) {
        return new ModelRole(other, Kind.SD, Rank.WHOLE, words + head, subject, tail, conditions);
    }

    /** The role of b in a formula a + b × predictor. */
    ModelRole slope(String predictor, boolean interaction) {
        String effect = (interaction ? "interaction effect of " : "effect of ") + predictor + " on ";
        return switch (kind) {
            case EQUATION -> withHead(effect, Kind.COEFFICIENT);
            case COEFFICIENT ->
                precededBy("moderation of the ", Kind.COEFFICIENT).followedBy(" by " + predictor);
            default -> precededBy(effect + "the ", Kind.COEFFICIENT);
        };
    }

    ModelRole withHead(String words, Kind newKind) {
        return new ModelRole(section, newKind, rank, words, subject, tail, conditions);
    }

    private ModelRole onScale(String scale) {
        return withHead(head, kind == Kind.COEFFICIENT ? kind : Kind.OTHER).followedBy(" (" + scale + " scale)");
    }

    /** One phrase for all the roles of the first rank, such as "loading of joy and calm on factor eta". */
    static Optional<ModelRole> merged(Collection<ModelRole> roles) {
        return roles.stream().min(Comparator.comparing(ModelRole::rank)).map(first -> {
            Map<List<String>, Set<String>> subjects = new LinkedHashMap<>();
            roles.stream()
                    .filter(role -> role.rank == first.rank)
                    .forEach(role -> subjects.computeIfAbsent(
                                    List.of(role.head, role.ending()), words -> new LinkedHashSet<>())
                            .add(role.subject));
            List<String> phrases = new ArrayList<>();
            subjects.forEach((words, names) -> phrases.add(words.get(0) + listed(names) + words.get(1)));
            return phrases.size() == 1
                    ? new ModelRole(
                            first.section,
                            first.kind,
                            first.rank,
                            first.head,
                            listed(subjects.values().iterator().next()),
                            first.tail,
                            first.conditions)
                    : new ModelRole(
                            first.section,
                            Kind.OTHER,
                            first.rank,
                            "",
                            ShortList.of(phrases, MAX_PHRASES, " and the "),
                            "",
                            List.of());
        });
    }

    private static String listed(Set<String> subjects) {
        List<String> names = List.copyOf(subjects);
        int last = names.size() - 1;
        return last == 0 || names.size() > MAX_SUBJECTS
                ? ShortList.of(names, MAX_SUBJECTS - 1, ", ")
                : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
    }
}
