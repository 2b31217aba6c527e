package org.dsembench.harness.cli.tools;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.cli.options.ClientSpelling;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.io.text.Escape;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/**
 * The hidden option with which the R and Python clients start a command. A client keeps standard input open. It writes a
 * byte there when its user interrupts a fit, and the input ends when the client gives up or dies, so no command outlives it.
 * The command answers with facts: lines of fields that are separated by tabs, the first being {@value ClientSpelling#FACT}.
 */
final class ClientOption {
    private static final Logger LOG = LoggerFactory.getLogger(ClientOption.class);

    @Option(names = ClientSpelling.OPTION, hidden = true)
    private @Nullable String language;

    private volatile boolean interrupted;

    boolean interrupted() {
        return interrupted;
    }

    boolean given() {
        return language != null;
    }

    /** Starts to watch standard input, if a client is there. Any data frame must have been read from it. */
    void watch() {
        if (given()) {
            Thread thread = new Thread(this::followClient, "client watch");
            thread.setDaemon(true);
            thread.start();
        }
    }

    static void tell(PrintWriter out, String... fields) {
        out.println(
                Stream.concat(Stream.of(ClientSpelling.FACT), Stream.of(fields).map(Escape::line))
                        .collect(Collectors.joining("\t")));
    }

    /** Has the client raise one warning of its language with these lines, if there are any. */
    static void raise(PrintWriter out, List<String> lines) {
        lines.forEach(line -> tell(out, "warning", line));
    }

    private void followClient() {
        try {
            if (System.in.read() >= 0) {
                LOG.warn("Interrupted. Any draws so far will be summarised; interrupt again to quit without them.");
                interrupted = true;
                System.in.readAllBytes();
            }
        } catch (IOException e) {
            LOG.debug("the client is gone", e);
        }
        System.exit(ExitStatus.STOPPED);
    }
}
