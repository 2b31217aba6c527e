package org.dsembench.harness.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's examples, as a user meets them. It needs what {@code mvn package} built, R, and Debian's xarray. */
@Tag("external")
class ManualTest {
    private static final Path JAR = Child.ROOT.resolve("harness/target/dsembench.jar");

    @TempDir
    Path folder;

    private Result shell(String script) {
        Map<String, String> environment = Map.of(
                "DSEMBENCH_JAR", JAR.toString(),
                "CHECKOUT", Child.ROOT.toString(),
                "PATH", Child.ROOT.resolve("harness/src/dist/bin") + ":/usr/bin:" + System.getenv("PATH"));
        return Child.start(folder, environment, "bash", "-e", "-c", script).result();
    }

    private static String blocks(String page, String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(Child.ROOT.resolve("docs").resolve(page)))
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining());
    }

    @Test
    void addingASamplerWorksAsWrittenFromAnEmptyFolder() throws IOException {
        Files.writeString(folder.resolve("notebook.py"), blocks("adding-a-sampler.md", "python"));
        Files.writeString(folder.resolve("session.R"), blocks("adding-a-sampler.md", "r"));
        shell(blocks("adding-a-sampler.md", "sh") + "python3 notebook.py\nRscript session.R")
                .expect(0, "mala passes the check", "python-hmc passes the check", "48 coordinates", "248 coordinates");
    }

    @Test
    void theProgramWithItsOwnLikelihoodPassesTheCheck() {
        shell("""
                cp "$CHECKOUT"/examples/own-likelihood/* .
                dsembench check mean.yaml --program exact.yaml --sampler exact --replicates 20
                """).expect(0, "exact passes the check");
    }

    @Test
    void theLinesThatLoadOutputsWorkInRAndPython() throws IOException {
        Files.writeString(folder.resolve("load.R"), blocks("results.md", "r"));
        Files.writeString(folder.resolve("load.py"), blocks("results.md", "python") + "print(dict(posterior.sizes))");
        shell("""
                dsembench run ar1 --set N=8,T=10 --sampler gibbs --replicates 1 --warmup 50 --draws 100
                dsembench run var1 --set K=2 --sampler gibbs --replicates 1 --warmup 10 --draws 20
                dsembench draws results/ar1 --out draws.csv
                Rscript load.R
                /usr/bin/python3 load.py
                """).expect(0, "gibbs 8 10", "'draw': 20");
    }

    /** The library goes into a repository of the test's own, which borrows everything else from the user's. */
    @Test
    void theExamplesBuildAgainstTheInstalledLibraryAndPassTheCheck() {
        shell("""
                mkdir -p repository/org
                trap 'rm -r repository' EXIT
                for entry in ~/.m2/repository/* ~/.m2/repository/org/*; do
                  name=${entry#~/.m2/repository/}
                  [[ $name == org || $name == org/dsembench ]] || ln -s "$entry" "repository/$name"
                done
                mvn=(mvn -B -q "-Dmaven.repo.local=$PWD/repository")
                install=("${mvn[@]}" org.apache.maven.plugins:maven-install-plugin:3.1.4:install-file)
                "${install[@]}" "-Dfile=$CHECKOUT/pom.xml" "-DpomFile=$CHECKOUT/pom.xml"
                "${install[@]}" "-Dfile=$(ls "$CHECKOUT"/samplers/target/dsembench-samplers-*[0-9].jar)" "-DpomFile=$CHECKOUT/samplers/pom.xml"
                cp -r "$CHECKOUT/examples/variants" .
                "${mvn[@]}" -f variants package
                dsembench check ar1 --plugin variants/target/variants.jar --sampler mams --replicates 20
                dsembench check ar1 --plugin variants/target/variants.jar --sampler gibbs-trajectory --replicates 20
                """).expect(0, "mams passes the check", "gibbs-trajectory passes the check");
    }
}
