package org.dsembench.harness.cli.tools;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.dsembench.harness.catalog.program.draws.Draws;
import org.dsembench.harness.catalog.program.draws.DrawsOptions;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.ForceOption;
import org.dsembench.harness.cli.options.OptionParsers;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.report.page.SummaryTable;
import org.dsembench.samplers.diagnostics.Summary;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dsembench diagnose}. */
@Command(
        name = "diagnose",
        description = "Summarise draws from anywhere, with R-hat, ESS and MCSE as in R's posterior.",
        footer = {
            "",
            "Examples:",
            "  dsembench diagnose draws.csv --out summary.csv",
            "  dsembench diagnose output_1.csv output_2.csv output_3.csv output_4.csv --out summary.csv",
            "  dsembench diagnose CODAindex.txt CODAchain1.txt CODAchain2.txt"
        })
@SuppressWarnings("NullAway.Init")
// picocli sets the fields.
public final class DiagnoseCommand implements Callable<Integer> {
    private static final int MAX_ROWS = 60;

    @Spec
    CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "DRAWS.csv",
            description =
                    "A table with the columns chain, draw and one per variable, or in long form; Stan CSV files; or a CODA index and its chains.")
    List<Path> files;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Where to write the summary. By default it is only printed.")
    @Nullable
    Path out;

    @Option(
            names = "--decimal",
            paramLabel = "comma|point",
            description = "The decimal mark, if it cannot be told from the file.")
    DelimitedTable.DecimalMark decimal = DelimitedTable.DecimalMark.DETECT;

    @Option(
            names = "--names",
            split = ",",
            paramLabel = "NAME",
            description = "The columns of a table without a header, such as chain,draw,a,b.")
    List<String> names = new ArrayList<>();

    @Option(names = "--sheet", paramLabel = "NAME", description = "A workbook's sheet, by name or number.")
    String sheet = "";

    @Option(
            names = "--discard",
            paramLabel = "N",
            converter = OptionParsers.CountOrZero.class,
            description = "Leave out each chain's first N draws, where a file does not mark its warm-up.")
    int discarded;

    @Mixin
    private final ForceOption force = new ForceOption();

    @Override
    public Integer call() {
        Path target = out != null && Files.isDirectory(out) ? out.resolve("summary.csv") : out;
        Draws draws = Draws.read(files, new DrawsOptions(decimal, names, sheet, discarded));
        Map<String, Summary> summaries = draws.summaries();
        Table table = SummaryTable.of(summaries);
        if (target != null) {
            write(table, target);
        }
        PrintWriter log = spec.commandLine().getErr();
        draws.notes().forEach(note -> log.println(Escape.line(note)));
        log.println("Chains: %s. Draws in each: %s. Variables: %s."
                .formatted(draws.chains(), draws.length(), summaries.size()));
        draws.warnings(summaries).forEach(warning -> log.println("warning: " + Escape.line(warning)));
        boolean cut = target != null && summaries.size() > MAX_ROWS;
        spec.commandLine().getOut().print((cut ? table.head(MAX_ROWS) : table).toText());
        if (cut) {
            spec.commandLine().getOut().println("and " + (summaries.size() - MAX_ROWS) + " more in " + target);
        }
        return ExitStatus.OK;
    }

    private void write(Table table, Path target) {
        try {
            for (Path file : files) {
                if (Files.isRegularFile(target) && Files.isSameFile(file, target)) {
                    throw new InputException("--out " + target + " would overwrite the draws; expected another file");
                }
            }
            OutputFolder.writeFile(target, "diagnose", force.given(), table::writeCsv);
        } catch (IOException | UncheckedIOException e) {
            throw new InputException("--out: " + e.getMessage(), e);
        }
    }
}
