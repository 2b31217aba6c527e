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
    /** For {@code fit}, after {@link #SAMPLING}, and for the commands that never sample. */
    SHORT;

    /** The flags of these groups, in this order. */
    public static List<String> of(JavaFlags... groups) {
        return Stream.of(groups)
                .flatMap(group ->
                        resource(group.name().toLowerCase(Locale.ROOT) + ".txt").lines())
                .filter(line -> line.startsWith("-"))
                .toList();
    }

    /** The lines of bash that check Java's version and fit it to the environment's locale, signals and limits. */
    public static String preparingScript() {
        return resource("prepare.sh");
    }

    private static String resource(String file) {
        try {
            return IOUtils.resourceToString(
                    "java-flags/" + file, StandardCharsets.UTF_8, JavaFlags.class.getClassLoader());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
