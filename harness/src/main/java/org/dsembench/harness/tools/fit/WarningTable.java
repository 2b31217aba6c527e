package org.dsembench.harness.tools.fit;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.tools.fit.advice.Warning;

/** A fit's notes and warnings as a table for scripts, in the order in which the page shows them. */
final class WarningTable {
    private WarningTable() {}

    static Table of(FitResult result, boolean severalSamplers) {
        Table table = severalSamplers
                ? new Table("sampler", "strength", "kind", "variables", "message")
                : new Table("strength", "kind", "variables", "message");
        Stream.concat(
                        result.warnings().stream(),
                        result.fits().stream()
                                .flatMap(fit -> fit.warnings().stream().map(warning -> warning.from(fit.sampler()))))
                .forEach(warning -> table.add(
                        severalSamplers ? List.of(warning.sampler()) : List.of(),
                        strength(warning),
                        warning.topic().kind().name().toLowerCase(Locale.ROOT),
                        variables(warning),
                        warning.text()));
        return table;
    }

    private static String strength(Warning warning) {
        return switch (warning.severity()) {
            case GRAVE -> "severe";
            case DOUBT -> "warning";
            case NOTE -> "note";
        };
    }

    /** Semicolons separate the names, since those of parameters such as {@code phi[1,2]} hold commas. */
    private static String variables(Warning warning) {
        return Stream.concat(
                        warning.variables().stream(),
                        warning.parameters().stream().sorted())
                .distinct()
                .collect(Collectors.joining(";"));
    }
}
