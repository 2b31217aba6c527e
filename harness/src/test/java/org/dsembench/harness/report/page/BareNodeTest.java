package org.dsembench.harness.report.page;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A report in a fresh JVM on a node that lacks what AWT expects. */
@Tag("external")
class BareNodeTest {
    @TempDir
    Path folder;

    @Test
    void figuresAreDrawnWithoutFontsDisplayOrHome() throws Exception {
        report("-Duser.home=" + folder.resolve("home"));
        assertTrue(Outputs.figureText(folder.resolve("study")).contains("Bulk-ESS per minute"));
        assertFalse(Files.exists(folder.resolve("home")));
    }

    @Test
    void tablesAreWrittenWhereTheFontCannotBeLoaded() throws Exception {
        String log = report("-Djava.io.tmpdir=" + folder.resolve("absent"));
        assertTrue(log.contains("There are no figures"), log);
        assertTrue(Files.readString(folder.resolve("study/report.html")).contains("<table>"));
    }

    private String report(String option) throws Exception {
        Path study = folder.resolve("study");
        var cell = MadeUpRuns.cell("toy", MadeUpRuns.SMALL, "gibbs", 10, 100, 5);
        MadeUpRuns.fill(study, List.of(MadeUpRuns.plan("Toy", "", false, List.of(cell))), unused -> List.of("phi"));
        Path log = folder.resolve("log");
        ProcessBuilder java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        option,
                        "-cp",
                        System.getProperty("java.class.path"),
                        "org.dsembench.harness.cli.Main",
                        "report",
                        study.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        java.environment().clear();
        java.environment()
                .put(
                        "FONTCONFIG_FILE",
                        Files.writeString(folder.resolve("fonts.conf"), "<fontconfig/>")
                                .toString());
        Process process = java.start();
        try {
            assertTrue(process.waitFor(2, TimeUnit.MINUTES));
        } finally {
            process.destroyForcibly();
        }
        assertEquals(0, process.exitValue(), Files.readString(log));
        return Files.readString(log);
    }
}
