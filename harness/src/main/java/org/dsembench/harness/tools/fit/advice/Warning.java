package org.dsembench.harness.tools.fit.advice;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One thing that the reader of a fit should know.
 *
 * @param text plain sentences that say what happened, what it does to the estimates and what to do
 * @param parameters the parameters that it concerns, as named in the tables of estimates; may be empty
 * @param variables the variables that it concerns, by the names of their columns in the user's file; may be empty
 * @param sampler the label of the sampler that it concerns; empty if it concerns all
 */
public record Warning(
        Severity severity, Topic topic, String text, Set<String> parameters, List<String> variables, String sampler) {
    /** From the worst to the mildest. */
    public enum Severity {
        /** The estimates should not be used. */
        GRAVE,
        /** The estimates may mislead. */
        DOUBT,
        /** The estimates can be used. */
        NOTE
    }

    /** A warning that names no variable and no sampler. */
    public Warning(Severity severity, Topic topic, String text, Set<String> parameters) {
        this(severity, topic, text, parameters, List.of(), "");
    }

    /** A doubt about the whole fit. */
    public static Warning doubt(Topic topic, String text) {
        return new Warning(Severity.DOUBT, topic, text, Set.of());
    }

    /** A remark on the whole fit, which leaves its estimates usable. */
    public static Warning note(Topic topic, String text) {
        return new Warning(Severity.NOTE, topic, text, Set.of());
    }

    public boolean isNote() {
        return severity == Severity.NOTE;
    }

    /** This warning about the given variables. Each has the name of its column, or its own if it has no column. */
    public Warning about(List<String> names) {
        return new Warning(severity, topic, text, parameters, names, sampler);
    }

    /** This warning about one sampler's run. */
    public Warning from(String label) {
        return new Warning(severity, topic, text, parameters, variables, label);
    }

    /** This warning with its sampler's label in front of the text, for the page of a fit that has several. */
    public Warning labelled() {
        return new Warning(severity, topic, sampler + ": " + text, parameters, variables, sampler);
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
                .map(warning -> warning.topic.label())
                .distinct()
                .collect(Collectors.joining(", "));
    }
}
