package org.dsembench.harness.catalog.program;

import java.io.File;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.dsembench.harness.catalog.program.bridge.BridgeProtocol;
import org.dsembench.harness.catalog.program.bridge.Clients;
import org.dsembench.harness.io.machine.ShortCommand;
import org.jspecify.annotations.Nullable;

/**
 * A thread that serves a program through two named pipes in its folder. Unlike the standard streams these reach it
 * through any wrapper, and leave it free to print.
 */
final class ServedChain implements AutoCloseable {
    private static final String REQUESTS = "requests";
    private static final String REPLIES = "replies";

    private final Path folder;
    private final FileChannel requests;
    private final FileChannel replies;
    private final Thread server;
    private volatile @Nullable Throwable failure;

    ServedChain(Path folder, BridgeProtocol.Service service) throws IOException {
        this.folder = folder.toAbsolutePath();
        Clients.writeTo(folder, "");
        Path in = this.folder.resolve(REQUESTS);
        Path out = this.folder.resolve(REPLIES);
        if (!ShortCommand.succeeds(List.of("mkfifo", "-m", "600", in.toString(), out.toString()))) {
            throw new IllegalStateException("mkfifo could not make named pipes in the temporary folder");
        }
        // A pipe that is opened both ways does not wait for the other side, which may never come.
        requests = FileChannel.open(in, StandardOpenOption.READ, StandardOpenOption.WRITE);
        replies = FileChannel.open(out, StandardOpenOption.READ, StandardOpenOption.WRITE);
        server = new Thread(() -> serve(service), "density server");
        server.setDaemon(true);
        server.start();
    }

    /** The command with the variables by which it finds the clients and the pipes. */
    ProgramCall.Command connect(ProgramCall.Command command) {
        String others =
                command.environment().getOrDefault("PYTHONPATH", System.getenv().getOrDefault("PYTHONPATH", ""));
        Map<String, String> environment = new HashMap<>(command.environment());
        environment.put("DSEMBENCH_CHAIN", folder.toString());
        environment.put("DSEMBENCH_R", folder.resolve(Clients.R).toString());
        environment.put("PYTHONPATH", folder + (others.isEmpty() ? "" : File.pathSeparator + others));
        // R leaves its own temporary files behind when it is killed.
        environment.put("TMPDIR", folder.toString());
        return new ProgramCall.Command(command.words(), command.directory(), environment);
    }

    /** Throws an {@link IllegalStateException} if the serving side has failed, so that the program waits in vain. */
    void requireServing() {
        Throwable thrown = failure;
        if (thrown != null) {
            throw new IllegalStateException(
                    thrown instanceof IllegalStateException ? thrown.getMessage() : thrown.toString(), thrown);
        }
    }

    @Override
    public void close() throws IOException {
        requests.close();
        replies.close();
        Files.deleteIfExists(folder.resolve(REQUESTS));
        Files.deleteIfExists(folder.resolve(REPLIES));
        try {
            server.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void serve(BridgeProtocol.Service service) {
        try {
            new BridgeProtocol(requests, replies).serve(service);
        } catch (ClosedChannelException | CancellationException over) {
            // The program has ended or is out of time, as the chain's own thread knows.
        } catch (Throwable thrown) {
            failure = thrown;
        }
    }
}
