package org.dsembench.harness.cli.tools;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.ForceOption;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.study.store.Study;
import org.dsembench.harness.tools.compare.ModelComparison;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dsembench compare}. */
@Command(
        name = "compare",
        description = "Compare fits to the same data by how well they predict a new person.",
        footer = {
            "",
            "elpd is the sum of each person's log predictive density, given all the others; higher is better.",
            "elpd_diff is the difference from the best fit. se and se_diff are their standard errors, and mcse",
            "is the Monte Carlo error of elpd. high_pareto_k counts the people whose Pareto k is above 0.7.",
            "",
            "Example:",
            "  dsembench compare results/diary-ar-fit results/diary-ar-error-fit --out comparison.csv"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class CompareCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "DIR",
            description = "The folders of the fits. Each one's run file gains its log_likelihood, if it has none yet.")
    List<Path> folders;

    @Option(names = "--out", paramLabel = "FILE", description = "Also write the table as CSV.")
    @Nullable
    Path out;

    @Mixin
    private final ForceOption force = new ForceOption();

    @Mixin
    private final ClientOption client = new ClientOption();

    @Override
    public Integer call() {
        client.watch();
        Path file = out;
        if (file != null) {
            folders.forEach(folder -> Study.open(folder).requireOutsideStore(file));
        }
        ModelComparison comparison = ModelComparison.of(folders);
        Table table = comparison.table();
        PrintWriter output = spec.commandLine().getOut();
        PrintWriter errors = spec.commandLine().getErr();
        if (!client.given()) {
            output.println(table.toText());
        }
        comparison.notes().forEach(note -> errors.println("note: " + note));
        if (client.given()) {
            ClientOption.raise(output, comparison.warnings());
        } else {
            comparison.warnings().forEach(warning -> errors.println("warning: " + Escape.line(warning)));
        }
        output.println(Escape.line(comparison.conclusion()));
        if (file != null) {
            OutputFolder.writeFile(file, "compare", force.given(), table::writeCsv);
        }
        return ExitStatus.OK;
    }
}
