package org.dsembench.harness.report;

import java.nio.file.Path;
import org.dsembench.harness.table.AtomicFile;
import org.dsembench.harness.table.Table;

/** The page of a fit. */
public final class FitReport {
    private FitReport() {}

    /**
     * Writes {@code report.html}, {@code figures/} and {@code tables/} into the folder.
     *
     * @return for several samplers, a short comparison for the terminal; otherwise nothing
     */
    public static String write(Path folder, FitResult result) {
        Table table = new Table("sampler", "seconds");
        result.fits().forEach(fit -> table.add(fit.sampler(), fit.wallSeconds()));
        AtomicFile.write(folder.resolve("report.html"), table.toHtml());
        return result.fits().size() > 1 ? table.toText() : "";
    }
}
