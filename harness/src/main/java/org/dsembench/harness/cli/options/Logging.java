package org.dsembench.harness.cli.options;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/** Sends the log to standard error as plain lines. Logback finds it as a service, which starts faster than XML. */
public final class Logging extends ContextAwareBase implements Configurator {
    private static final String OURS = "org.dsembench";

    @Override
    public ExecutionStatus configure(LoggerContext loggers) {
        Lines lines = new Lines();
        lines.setContext(loggers);
        lines.start();
        Logger root = loggers.getLogger(Logger.ROOT_LOGGER_NAME);
        root.addAppender(lines);
        root.setLevel(Level.ERROR);
        loggers.getLogger(OURS).setLevel(Level.INFO);
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }

    public static void setVerbose(boolean verbose) {
        ((Logger) LoggerFactory.getLogger(OURS)).setLevel(verbose ? Level.DEBUG : Level.INFO);
    }

    /** Whether a person is watching standard error, also when the results go to a file. */
    @SuppressWarnings("SystemConsoleNull")
    public static boolean isTerminal() {
        try {
            return !"dumb".equals(System.getenv("TERM"))
                    && Files.readSymbolicLink(Path.of("/proc/self/fd/2"))
                            .toString()
                            .matches("/dev/(pts/|tty).*");
        } catch (IOException e) {
            // JDK 22 to 24 give a console even when there is no terminal.
            int jdk = Runtime.version().feature();
            return (jdk < 22 || jdk > 24) && System.console() != null;
        }
    }

    private static final class Lines extends AppenderBase<ILoggingEvent> {
        @Override
        protected void append(ILoggingEvent event) {
            String prefix = switch (event.getLevel().toInt()) {
                case Level.ERROR_INT -> "error: ";
                case Level.WARN_INT -> "warning: ";
                default -> "";
            };
            String trace = event.getThrowableProxy() == null
                    ? ""
                    : "\n" + ThrowableProxyUtil.asString(event.getThrowableProxy());
            // On a terminal, wipe the progress bar from the line first.
            System.err.println((isTerminal() ? "\033[K" : "") + prefix + event.getFormattedMessage() + trace);
        }
    }
}
