package org.dsembench.harness.cli;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import org.dsembench.harness.cli.options.ClientSpelling;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.Logging;
import org.dsembench.harness.cli.study.DrawsCommand;
import org.dsembench.harness.cli.study.MergeCommand;
import org.dsembench.harness.cli.study.PackCommand;
import org.dsembench.harness.cli.study.PlanCommand;
import org.dsembench.harness.cli.study.ReportCommand;
import org.dsembench.harness.cli.study.RunCommand;
import org.dsembench.harness.cli.study.StatusCommand;
import org.dsembench.harness.cli.study.SubmitCommand;
import org.dsembench.harness.cli.study.TaskCommand;
import org.dsembench.harness.cli.tools.BenchmarkCommand;
import org.dsembench.harness.cli.tools.CheckCommand;
import org.dsembench.harness.cli.tools.ClientsCommand;
import org.dsembench.harness.cli.tools.CompareCommand;
import org.dsembench.harness.cli.tools.DiagnoseCommand;
import org.dsembench.harness.cli.tools.ExportCommand;
import org.dsembench.harness.cli.tools.FitCommand;
import org.dsembench.harness.cli.tools.InitCommand;
import org.dsembench.harness.cli.tools.ListCommand;
import org.dsembench.harness.cli.tools.ServeCommand;
import org.dsembench.harness.cli.tools.SimulateCommand;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.io.machine.ThisMachine;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.study.cluster.ClusterException;
import org.dsembench.harness.study.run.Memory;
import org.dsembench.harness.study.run.StrayThreads;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The program's commands, and how their errors become messages and exit statuses. */
@Command(
        name = "dsembench",
        description = "Compares MCMC samplers on dynamic structural equation models.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        sortOptions = false,
        usageHelpWidth = 100,
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            RunCommand.class,
            FitCommand.class,
            CompareCommand.class,
            SimulateCommand.class,
            StatusCommand.class,
            ReportCommand.class,
            DiagnoseCommand.class,
            DrawsCommand.class,
            ExportCommand.class,
            PlanCommand.class,
            BenchmarkCommand.class,
            SubmitCommand.class,
            TaskCommand.class,
            MergeCommand.class,
            PackCommand.class,
            CheckCommand.class,
            ListCommand.class,
            InitCommand.class,
            ClientsCommand.class,
            ServeCommand.class,
            CommandLine.HelpCommand.class,
        })
public final class Main {
    private boolean verbose;

    @Option(
            names = "--verbose",
            scope = CommandLine.ScopeType.INHERIT,
            order = 1000,
            description = "Show details and stack traces.")
    void setVerbose(boolean verbose) {
        this.verbose = verbose;
        Logging.setVerbose(verbose);
    }

    public static void main(String[] args) {

        System.setProperty("java.awt.headless", "true");
        Relaunch.ifNeeded(args).ifPresent(System::exit);
        Charset charset = Charset.defaultCharset();
        System.exit(
                execute(new PrintWriter(System.out, true, charset), new PrintWriter(System.err, true, charset), args));
    }

    /** Runs one command and returns its exit status. */
    public static int execute(PrintWriter out, PrintWriter err, String... args) {
        Main main = new Main();
        CommandLine line = new CommandLine(main)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler(Main::reportUsageError)
                .setExecutionExceptionHandler(
                        (thrown, command, parsed) -> main.reportFailure(thrown, command.getErr()));
        CommandLine.Model.CommandSpec fit =
                Objects.requireNonNull(line.getSubcommands().get("fit")).getCommandSpec();
        line.setOut(ClientSpelling.forCaller(out, fit, args)).setErr(ClientSpelling.forCaller(err, fit, args));
        // Set here because picocli asks an annotation's provider at every start, once for each command.
        line.getCommandSpec().versionProvider(Main::version);
        line.getSubcommands()
                .values()
                .forEach(command -> command.getCommandSpec().versionProvider(Main::version));
        try {
            return line.execute(args);
        } catch (OutOfMemoryError e) {
            return main.reportFailure(e, err);
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static int reportUsageError(CommandLine.ParameterException error, String[] args) {
        CommandLine command = error.getCommandLine();
        PrintWriter err = command.getErr();
        if (args.length == 0) {
            command.usage(err);
            return ExitStatus.BAD_INPUT;
        }
        String hint = "";
        if (error instanceof CommandLine.UnmatchedArgumentException unknown
                && !unknown.getUnmatched().isEmpty()) {
            Set<String> valid = new TreeSet<>(command.getSubcommands().keySet());
            valid.addAll(command.getCommandSpec().optionsMap().keySet());
            hint = "." + Spelling.hint(unknown.getUnmatched().get(0).replaceFirst("=.*", ""), valid);
        }
        err.println("error: " + error.getMessage() + hint);
        err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return ExitStatus.BAD_INPUT;
    }

    private int reportFailure(Throwable thrown, PrintWriter err) {
        if (thrown instanceof CancellationException) {
            return ExitStatus.STOPPED;
        } else if (thrown instanceof InputException
                || thrown instanceof UncheckedIOException
                || thrown instanceof ClusterException
                || thrown instanceof StrayThreads.Unstoppable) {
            err.println("error: " + thrown.getMessage());
        } else if (thrown instanceof OutOfMemoryError) {
            err.println(
                    "error: Java's heap of "
                            + Memory.text((double) Runtime.getRuntime().maxMemory())
                            + " is full. Raise it with DSEMBENCH_JAVA_OPTIONS=-Xmx..., or use a smaller design, fewer draws or fewer threads.");
        } else {
            err.println("error: " + thrown + (verbose ? "" : "\nThis is a fault in dsembench; --verbose shows where."));
        }
        if (verbose) {
            thrown.printStackTrace(err);
        }
        return thrown instanceof InputException ? ExitStatus.BAD_INPUT : ExitStatus.FAILED;
    }

    private static String[] version() {
        Machine machine = ThisMachine.describe();
        return new String[] {
            "dsembench " + machine.version(),
            machine.jvm() + " on " + machine.cpu(),
            "Kernels: " + ThisMachine.kernels()
        };
    }
}
