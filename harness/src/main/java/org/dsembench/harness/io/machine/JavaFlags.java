package org.dsembench.harness.io.machine;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;

/**
 * The flags that Java is started with. Each group is an argument file in the resource folder {@code java-flags}, which
 * the start script and the build hand to Java directly. A file has one flag or one comment on each line.
 */
public enum JavaFlags {
    /** For every command. */
    COMMON,
    /** For every command, unless the user has chosen a garbage collector. */
    COLLECTOR,
    /** For the commands that run samplers. */
    SAMPLING,
    /** For {@code fit}, after {@link #SAMPLING}. */
    FIT;

    /** The flags of these groups, in this order. */
    public static List<String> of(JavaFlags... groups) {
        return Stream.of(groups)
                .flatMap(group -> group.file().lines())
                .filter(line -> line.startsWith("-"))
                .toList();
    }

    private String file() {
        try {
            return IOUtils.resourceToString(
                    "java-flags/" + name().toLowerCase(Locale.ROOT) + ".txt",
                    StandardCharsets.UTF_8,
                    JavaFlags.class.getClassLoader());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
