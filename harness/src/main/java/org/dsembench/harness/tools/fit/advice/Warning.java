package org.dsembench.harness.tools.fit.advice;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One thing that the reader of a fit should know.
 *
 * @param topic a word or two that is shown beside the estimates concerned
 * @param text plain sentences that say what happened, what it does to the estimates and what to do
 * @param parameters the names of the parameters that it concerns; empty if it concerns the whole fit
 */
public record Warning(Severity severity, String topic, String text, Set<String> parameters) {
    /** From the worst to the mildest. */
    public enum Severity {
        /** The estimates should not be used. */
        GRAVE,
        /** The estimates may mislead. */
        DOUBT,
        /** The estimates can be used. */
        NOTE
    }

    /** A doubt about the whole fit. */
    public static Warning doubt(String topic, String text) {
        return new Warning(Severity.DOUBT, topic, text, Set.of());
    }

    /** A remark on the whole fit, which leaves its estimates usable. */
    public static Warning note(String topic, String text) {
        return new Warning(Severity.NOTE, topic, text, Set.of());
    }

    public boolean isNote() {
        return severity == Severity.NOTE;
    }

    /** This warning with the name of its sampler in front, for a fit that has several. */
    public Warning from(String sampler) {
        return new Warning(severity, topic, sampler + ": " + text, parameters);
    }

    /** The sentence shown above a table of estimates. There is none if all warnings are notes. */
    public static Optional<String> verdict(List<Warning> warnings) {
        String topics = topics(warnings);
        boolean grave = warnings.stream().anyMatch(warning -> warning.severity == Severity.GRAVE);
        return topics.isEmpty()
                ? Optional.empty()
                : Optional.of((grave ? "Do not rely on these estimates" : "Use these estimates with care")
                        + "; see the warnings (" + topics + ").");
    }

    /** The topics that concern a row of estimates: a parameter, or a formula such as {@code tanh(phi)}. */
    public static String topicsOf(String row, List<Warning> warnings) {
        return topics(warnings.stream()
                .filter(warning -> warning.parameters.stream()
                        .anyMatch(name -> Pattern.compile("(?<!\\w)" + Pattern.quote(name) + "(?![\\w\\[])")
                                .matcher(row)
                                .find()))
                .toList());
    }

    /** The topics of all but the notes. */
    public static String topics(List<Warning> warnings) {
        return warnings.stream()
                .filter(warning -> !warning.isNote())
                .map(Warning::topic)
                .distinct()
                .collect(Collectors.joining(", "));
    }
}
