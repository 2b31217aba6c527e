package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.dsembench.harness.io.files.OutputFolder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The clients' {@code fit}, by the examples and by the scripts in {@code client-fits}, which make their own assertions.
 * They need R with haven and posterior, and Debian's Python with pandas and xarray. The program is not on the PATH.
 */
@Tag("external")
class ClientFitTest {
    enum Language {
        R("Rscript", ".R"),
        PYTHON("/usr/bin/python3", ".py");

        final String interpreter;
        final String extension;

        Language(String interpreter, String extension) {
            this.interpreter = interpreter;
            this.extension = extension;
        }
    }

    @TempDir
    Path folder;

    @TempDir
    Path temporary;

    private final Map<String, String> environment = new HashMap<>();

    @BeforeEach
    void writeClients() throws IOException {
        environment.putAll(Map.of(
                "DSEMBENCH_JAR", Child.jar(folder).toString(),
                "DSEMBENCH_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1",
                "TMPDIR", temporary.toString()));
        for (String scripts : List.of("harness/src/test/resources/client-fits", "examples/fit")) {
            FileUtils.copyDirectory(Child.ROOT.resolve(scripts).toFile(), folder.toFile());
        }
        Child.start(folder, environment, Child.ROOT.resolve("harness/src/dist/bin/dsembench"), "clients")
                .result()
                .expect(0);
    }

    /** Starts a script, which hears Ctrl-C even if the tests were started in the background. */
    private Child start(Language language, String script) {
        return Child.start(
                folder, environment, "env", "--default-signal=INT", language.interpreter, script + language.extension);
    }

    @ParameterizedTest
    @EnumSource
    void theExampleGoesFromADataFrameToATableOfEstimates(Language language) {
        start(language, "fit").result().expect(0, "q97.5", "tau_phi", "Report: results/diary-ar-fit/report.html");
    }

    @ParameterizedTest
    @EnumSource
    void everyKindOfColumnArrivesExactlyInALocaleWithADecimalComma(Language language) {
        Child.run(folder, "localedef", "-i", "de_DE", "-f", "UTF-8", "./de_DE.UTF-8")
                .expect(0);
        environment.putAll(Map.of("LOCPATH", folder.toString(), "LC_ALL", "de_DE.UTF-8"));

        start(language, "frames").result().expect(0, "The frames arrived exactly.");
    }

    @ParameterizedTest
    @EnumSource
    void resultsWarningsAndErrorsReachTheLanguageAndNoFileStaysBehind(Language language) {
        environment.put("LC_ALL", "C");

        start(language, "results").result().expect(0, "The results are right.");

        assertEquals(List.of(), OutputFolder.namesIn(temporary));
    }

    @ParameterizedTest
    @EnumSource
    void anInterruptReturnsTheDrawsSoFar(Language language) {
        try (Child client = start(language, "endless")) {
            client.awaitLog("left at the recent pace");
            List<ProcessHandle> started = client.process().descendants().toList();

            Child.run(folder, "kill", "-INT", client.process().pid()).expect(0);

            client.result().expect(0, "Returned draws: TRUE", "was interrupted");
            assertFalse(started.stream().anyMatch(ProcessHandle::isAlive));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFitEndsWhenItsClientIsKilled(Language language) {
        List<ProcessHandle> started;
        try (Child client = start(language, "endless")) {
            client.awaitLog("Sampling with");
            started = client.process().descendants().toList();
        }

        assertFalse(started.isEmpty());
        // An orphan that has ended stays a zombie, without a command, until some process collects it.
        Child.await(
                "the fit has ended",
                () -> started.stream()
                        .allMatch(process -> process.info().command().isEmpty()));
        assertFalse(Files.exists(folder.resolve("results/model-fit/summary.csv")));
    }
}
