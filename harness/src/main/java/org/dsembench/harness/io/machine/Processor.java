package org.dsembench.harness.io.machine;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** Names the CPU well enough to tell whose times compare, and who can share a compiled program. */
final class Processor {
    private static final Pattern MODEL_NUMBER = Pattern.compile("\\d{3}");

    private Processor() {}

    static String name() {
        String unnamed = Objects.requireNonNullElse(
                System.getenv("PROCESSOR_IDENTIFIER"),
                System.getProperty("os.name") + " " + System.getProperty("os.arch"));
        try {
            return name(Files.readAllLines(Path.of("/proc/cpuinfo"), StandardCharsets.ISO_8859_1), unnamed);
        } catch (IOException e) {
            return unnamed;
        }
    }

    /** The name in the lines of Linux's {@code cpuinfo}, or {@code unnamed} if they have none. */
    static String name(List<String> info, String unnamed) {
        return field(info, "model name")
                .map(brand -> MODEL_NUMBER.matcher(brand).find() ? brand : brand + generation(info))
                .or(() -> field(info, "CPU part").map(part -> unnamed + " part " + part))
                .orElse(unnamed);
    }

    /** The CPU's family and model. A virtual machine often gives one brand, such as "AMD EPYC", to every generation. */
    private static String generation(List<String> info) {
        return field(info, "cpu family")
                .flatMap(family -> field(info, "model").map(model -> " (family " + family + " model " + model + ")"))
                .orElse("");
    }

    private static Optional<String> field(List<String> info, String key) {
        return info.stream()
                .map(line -> line.split(":", 2))
                .filter(pair -> pair.length == 2 && pair[0].strip().equals(key))
                .map(pair -> pair[1].strip())
                .findFirst();
    }
}
