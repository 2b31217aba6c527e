package org.dsembench.harness.catalog.plugin;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.dsembench.samplers.Sampler;

/** Builds plug-ins whose class Mine draws uniform noise. The class Twin is the same sampler under the name twin. */
public final class NoiseJar {
    private NoiseJar() {}

    /**
     * Compiles the plug-in, and returns a new jar in the folder.
     *
     * @param service the text of the jar's service file
     * @param scale the upper end of the noise
     * @param members further fields and methods of the class
     * @param preparing statements for the start of {@code prepare}
     * @param sampling statements for the start of each chain
     */
    public static Path build(
            Path folder, String name, String service, int scale, String members, String preparing, String sampling)
            throws IOException {
        Path classes = Files.createTempDirectory(folder, "classes");
        Path source = Files.writeString(
                folder.resolve("Mine.java"), """
                import org.dsembench.samplers.*;
                public class Mine implements Sampler {
                    static volatile boolean ever = true;
                    %s
                    public String name() { return "%s"; }
                    public String description() { return "From a jar"; }
                    public java.util.List<Setting> settings() { return java.util.List.of(Setting.warmup(0), Setting.draws(9)); }
                    public Prepared prepare(Problem problem, Settings settings) {
                        %s
                        int count = problem.model().reported().size();
                        return chain -> {
                            %s
                            for (int i = 0; i < settings.draws(); i++) chain.addReported(chain.random().doubles(count, 0, %s).toArray());
                        };
                    }
                    public static class Twin extends Mine { public String name() { return "twin"; } }
                }
                """.formatted(members, name, preparing, sampling, scale));
        tool("javac", "-proc:none", "-cp", System.getProperty("java.class.path"), "-d", classes, source);
        Files.writeString(
                Files.createDirectories(classes.resolve("META-INF/services")).resolve(Sampler.class.getName()),
                service);
        Path jar = folder.resolve(classes.getFileName() + ".jar");
        tool("jar", "cf", jar, "-C", classes, ".");
        return jar;
    }

    /** The jar of a sampler called mine. */
    public static Path build(Path folder, int scale) throws IOException {
        return build(folder, "mine", "Mine", scale, "", "", "");
    }

    private static void tool(String name, Object... words) {
        String[] arguments = Stream.of(words).map(String::valueOf).toArray(String[]::new);
        assertEquals(0, ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments));
    }
}
