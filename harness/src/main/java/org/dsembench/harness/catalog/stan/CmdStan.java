package org.dsembench.harness.catalog.stan;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An installation of CmdStan. */
public record CmdStan(Path home, String version) {
    private static final Pattern VERSION = Pattern.compile("(?m)^CMDSTAN_VERSION *:?= *(\\d+(?:\\.\\d+)*)");

    /** The first version that knows the present syntax of arrays. */
    private static final int[] OLDEST_VERSION = {2, 26};

    /** The installation that this process's environment leads to. */
    public static Optional<CmdStan> find() {
        return find(System.getenv(), Path.of(System.getProperty("user.home")));
    }

    /**
     * The newest installation at or in the folder that {@code CMDSTAN} names, if that is set. Otherwise the one in the
     * active conda environment, or the newest that cmdstanr or cmdstanpy has installed.
     */
    static Optional<CmdStan> find(Map<String, String> environment, Path userHome) {
        String configured = environment.getOrDefault("CMDSTAN", "");
        if (!configured.isEmpty()) {
            return newestIn(Stream.of(Path.of(configured)));
        }
        return Optional.ofNullable(environment.get("CONDA_PREFIX"))
                .flatMap(prefix -> at(Path.of(prefix, "bin", "cmdstan")))
                .or(() -> newestIn(Stream.of(".cmdstan", ".cmdstanr").map(userHome::resolve)));
    }

    /**
     * The variables that its makefile needs. Conda's build wants conda's compiler, also if its environment is not
     * active.
     */
    public Map<String, String> environment() {
        Map<String, String> variables = new HashMap<>(Map.of("CMDSTAN", home.toString()));
        children(home.resolveSibling(""))
                .filter(file -> String.valueOf(file.getFileName()).matches(".*-(conda-.*-c|apple-.*-clang)\\+\\+"))
                .findFirst()
                .ifPresent(compiler -> variables.put("CXX", compiler.toString()));
        return variables;
    }

    private static Optional<CmdStan> newestIn(Stream<Path> folders) {
        return folders.flatMap(folder -> Stream.concat(Stream.of(folder), children(folder)))
                .flatMap(folder -> at(folder).stream())
                .max(Comparator.comparing(CmdStan::versionNumbers, Arrays::compare));
    }

    private static Optional<CmdStan> at(Path folder) {
        try {
            Matcher version = VERSION.matcher(Files.readString(folder.resolve("makefile")));
            return version.find()
                    ? Optional.of(new CmdStan(folder.toAbsolutePath().normalize(), version.group(1)))
                            .filter(found -> Arrays.compare(found.versionNumbers(), OLDEST_VERSION) >= 0)
                    : Optional.empty();
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    private static Stream<Path> children(Path folder) {
        return Stream.ofNullable(folder.toFile().listFiles())
                .flatMap(Arrays::stream)
                .map(File::toPath);
    }

    private int[] versionNumbers() {
        return Stream.of(version.split("\\.", -1)).mapToInt(Integer::parseInt).toArray();
    }
}
