package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.dsembench.harness.io.machine.ThisMachine;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.run.Studies;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each way to install the program, outside the checkout. It needs what {@code mvn package} built, Git, Linux and root. */
@Tag("external")
class InstallTest {
    private static final Path JAR = Child.ROOT.resolve("harness/target/dsembench.jar");
    private static final List<Object> STUDY = List.of(
            "run",
            "ar1",
            "--quick",
            "--set",
            "N=10,T=20",
            "--replicates",
            1,
            "--sampler",
            "nuts-kalman",
            "--draws",
            100);

    @TempDir
    Path folder;

    private void assertRanOnVectors(Result result) {
        result.expect(0);
        Path study = folder.resolve("results/ar1-quick");
        RunRecord run = Studies.records(study).get(0);
        assertTrue(run.machine().vectorBits() >= 128, run.machine().toString());
        assertEquals(100, Study.open(study).draws(run).posterior().get("phi")[0].length);
        assertTrue(Files.exists(study.resolve("report.html")));
        assertTrue(Objects.requireNonNull(study.resolve("figures").toFile().list()).length > 0);
    }

    private static Path built(String module, String ending) {
        return Stream.of(Child.ROOT.resolve(module).resolve("target").toFile().listFiles())
                .filter(file -> file.getName().endsWith(ending))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + ending + "; run mvn package first"))
                .toPath();
    }

    @Test
    void theArchiveRunsWithoutFontsDisplayNetworkOrHome() throws IOException {
        Path home = Files.createDirectory(folder.resolve("my tools"));
        Child.run(home, "tar", "--strip-components=1", "-xf", built("harness", ".tar.gz"))
                .expect(0);
        assertTrue(Files.exists(home.resolve("experiments/ar1.yaml")));
        Child.run(
                        home,
                        "bash",
                        "-c",
                        "source share/bash-completion/completions/dsembench; COMP_WORDS=(dsembench run --qu) COMP_CWORD=2 COMP_LINE='dsembench run --qu'; _complete_dsembench 2>/dev/null; echo ${COMPREPLY[*]}")
                .expect(0, "--quick");

        String bareNode = """
                set -e
                for fonts in /usr/share/fonts /usr/local/share/fonts /etc/fonts /var/cache/fontconfig; do
                  [ ! -d $fonts ] || mount -t tmpfs none $fonts
                done
                mkdir scratch; chmod 777 . scratch
                exec setpriv --reuid=nobody --regid=nogroup --clear-groups env -i PATH="$PATH" HOME=/nonexistent \
                  DSEMBENCH_JAVA_OPTIONS="-Xmx256m -Djava.io.tmpdir=$PWD/scratch" "$@"
                """;
        Path link = Files.createSymbolicLink(folder.resolve("dsembench"), Path.of("my tools/bin/dsembench"));
        Result result = Child.run(folder, "unshare", "--mount", "--net", "bash", "-c", bareNode, "-", link, STUDY);
        assertRanOnVectors(result);
        assertFalse(result.err().contains("pure Java"), result.err());
    }

    @Test
    void aPlainJavaJarRunsAndSoDoesAMachineWithoutTheHdf5Library() {
        // The jar has no natives for arm64, so naming that platform is what such a machine sees.
        Result result = Child.run(
                folder, ThisMachine.java(), "-Dorg.bytedeco.javacpp.platform=linux-arm64", "-jar", JAR, STUDY);
        assertRanOnVectors(result.expect(0, "pure Java"));
    }

    @Test
    void jdk25RunsTheJar() {
        Optional<File> jdk = Stream.of(Objects.requireNonNullElse(new File("/usr/lib/jvm").listFiles(), new File[0]))
                .filter(home -> home.getName().contains("25"))
                .findFirst();
        assumeTrue(jdk.isPresent(), "skipped: /usr/lib/jvm has no JDK 25");
        Result result = Child.run(folder, jdk.get() + "/bin/java", "-jar", JAR, STUDY);
        assertRanOnVectors(result);
        assertEquals(
                List.of(),
                result.err()
                        .lines()
                        .filter(line -> line.startsWith("WARNING") && !line.contains("incubator"))
                        .toList());
    }

    @Test
    void aCloneBuildsOnceEvenWhenStartedTwiceAndAgainWhenEdited() throws IOException {
        Child.run(folder, "git", "clone", "--quiet", Child.ROOT.toUri(), "the clone")
                .expect(0);
        Path launcher = folder.resolve("the clone/dsembench");
        Child other = Child.start(folder, Map.of(), launcher, "list");
        Result first = Child.run(folder, launcher, STUDY);
        Result second = other.result().expect(0);
        assertRanOnVectors(first);
        assertEquals(
                1,
                Stream.of(first, second)
                        .filter(result -> result.err().contains("Building"))
                        .count());
        assertEquals("", Child.run(folder, launcher, "list").expect(0).err());

        Path descriptor = folder.resolve("the clone/experiments/ar1.yaml");
        Files.writeString(descriptor, Files.readString(descriptor).replaceFirst("title: .*", "title: Edited"));
        Child.run(folder, launcher, "list").expect(0, "Building", "Edited");
    }

    @Test
    void theJarAndTheArchiveHoldOurLicenceAndTheLibrariesNotices() throws IOException {
        Child.run(folder, "tar", "--strip-components=1", "-xf", built("harness", ".tar.gz"))
                .expect(0);
        try (FileSystem jar = FileSystems.newFileSystem(JAR)) {
            for (Path root : List.of(folder, jar.getPath("/"))) {
                assertEquals(
                        Files.readString(Child.ROOT.resolve("LICENSE")), Files.readString(root.resolve("LICENSE")));
                String notices = Files.readString(root.resolve("THIRD-PARTY.txt"));
                for (String text :
                        List.of("JFreeChart", "GNU LESSER", "QOS.ch", "HDF Group", "INRIA", "JLine", "DejaVu")) {
                    assertTrue(notices.contains(text), text);
                }
            }
            // Each of the libraries' own files has the same name, so none may overwrite another.
            String joined = Files.readString(jar.getPath("META-INF/NOTICE"));
            assertTrue(joined.contains("PDFBox") && joined.contains("Batik"), joined);
        }
    }

    @Test
    void theLibraryHasSourcesAndJavadoc() {
        Child.run(folder, Path.of(System.getProperty("java.home"), "bin/jar"), "tf", built("samplers", "-sources.jar"))
                .expect(0, "org/dsembench/samplers/Sampler.java");
        Child.run(folder, Path.of(System.getProperty("java.home"), "bin/jar"), "tf", built("samplers", "-javadoc.jar"))
                .expect(0, "org/dsembench/samplers/Sampler.html");
    }
}
