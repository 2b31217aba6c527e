package org.dsembench.harness.report;

import java.nio.file.Path;

/** Everything that is derived from a study's run files. */
public final class StudyReport {
    private StudyReport() {}

    /**
     * Writes {@code runs.csv}, {@code parameters.csv}, {@code report.html}, {@code figures/} and {@code tables/}.
     *
     * @return the short table for the terminal
     */
    public static String write(Path folder) {
        return "No tables yet for " + folder + "\n";
    }
}
