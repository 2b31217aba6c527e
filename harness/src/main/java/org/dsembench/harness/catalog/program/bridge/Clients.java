package org.dsembench.harness.catalog.program.bridge;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.dsembench.harness.io.files.AtomicFile;

/** The Python and R files that implement the client's side of the {@link BridgeProtocol}. */
public final class Clients {
    public static final String PYTHON = "dsembench.py";
    public static final String R = "dsembench.R";

    private Clients() {}

    public static void writeTo(Path folder) {
        for (String name : List.of(PYTHON, R)) {
            try (InputStream in = Objects.requireNonNull(Clients.class.getResourceAsStream("/clients/" + name), name)) {
                Files.copy(in, folder.resolve(name));
            } catch (IOException e) {
                throw AtomicFile.refused("write", folder.resolve(name), e);
            }
        }
    }
}
