package org.dsembench.harness.report.page;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.report.study.StudyReport;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.tools.fit.page.Fits;
import org.dsembench.samplers.model.Quantity;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Opens the pages in headless Chromium, away from their folders, and leaves screenshots in target/screenshots. */
@Tag("external")
class BrowserTest {
    private static final Path SCREENSHOTS = Path.of("target", "screenshots").toAbsolutePath();

    /** The page is framed, because headless Chromium has no window as narrow as a phone. */
    private static final String FRAME = """
            <!DOCTYPE html><meta charset="utf-8"><body style="margin:0"><script>
            function measure(frame) {
              const page = frame.contentDocument;
              const folded = [...page.querySelectorAll('details')];
              folded.forEach(part => part.open = true);
              const images = [...page.images];
              document.title = JSON.stringify({
                overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
                images: images.length,
                broken: images.filter(image => !image.naturalWidth || !image.alt).length,
                narrowest: Math.round(Math.min(...images.map(image => image.clientWidth))),
                scripts: page.scripts.length,
                fetched: frame.contentWindow.performance.getEntriesByType('resource').length,
                firstPlotEnd: Math.round(images[0].getBoundingClientRect().top + 200)});
              folded.forEach(part => part.open = false);
            }
            </script><iframe style="border:0" width="%s" height="6000" onload="measure(this)" srcdoc="%s"></iframe>
            """;

    @TempDir
    static Path folder;

    private static String chromium;

    @BeforeAll
    static void writePages() {
        chromium = Stream.of("chromium", "chromium-browser", "google-chrome")
                .flatMap(name -> Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                        .map(dir -> Path.of(dir, name)))
                .filter(Files::isExecutable)
                .map(Path::toString)
                .findFirst()
                .orElse("");
        assumeTrue(!chromium.isEmpty(), "skipped: there is no chromium on the PATH");

        Map<String, Experiment> experiments = new LinkedHashMap<>();
        Experiment.PAPER.forEach(name -> experiments.put(name, Experiment.load(name)));
        MadeUpRuns.fill(
                folder.resolve("study"),
                experiments.values().stream().map(BrowserTest::plan).toList(),
                cell ->
                        experiments
                                .get(cell.experiment())
                                .scenario(new Condition(cell.condition().factors()))
                                .model()
                                .reported()
                                .stream()
                                .map(Quantity::name)
                                .toList());
        StudyReport.write(folder.resolve("study"));

        List<String> names = List.of("nu[1]", "nu[2]", "nu[3]", "phi[1,1]", "phi[1,2]", "log_sigma", "tau_phi");
        Fits.write(
                folder.resolve("fit"),
                Fits.result(
                        MadeUpRuns.HOSTILE + "x".repeat(200),
                        Fits.fit("nuts-kalman", names, 2000, 0.3, 20),
                        Fits.fit("nuts-joint", names, 2000, 0.8, 60),
                        Fits.fit("gibbs", names, 20_000, 0.999, 40)));
    }

    @ParameterizedTest
    @CsvSource({"study,1280", "study,375", "fit,1280", "fit,375"})
    void pageWorksAloneAndFitsTheScreen(String name, int width) throws Exception {
        String page = Files.readString(folder.resolve(name).resolve("report.html"));
        Path framed = Files.writeString(folder.resolve("framed.html"), FRAME.formatted(width, Escape.html(page)));
        Path screenshot = Files.createDirectories(SCREENSHOTS).resolve(name + "-" + width + ".png");
        Map<String, Integer> found = new HashMap<>();
        Matcher measures = Pattern.compile("\"(\\w+)\":(-?\\d+)").matcher(title(framed, width, screenshot));
        measures.results().forEach(measure -> found.put(measure.group(1), Integer.valueOf(measure.group(2))));

        assertEquals(page.split("<img ", -1).length - 1, found.get("images"), found.toString());
        for (String fault : List.of("overflow", "broken", "scripts", "fetched")) {
            assertEquals(0, found.get(fault), fault);
        }
        assertTrue(found.get("narrowest") >= 320, found.toString());
        assertTrue(!name.equals("study") || found.get("firstPlotEnd") < 700, found.toString());
    }

    @Test
    void reportOfThePapersFiveExperimentsIsUnder15Megabytes() throws IOException {
        try (Stream<Path> files = Files.walk(folder.resolve("study"))) {
            long bytes = files.filter(file ->
                            Files.isRegularFile(file) && !file.toString().endsWith(".h5"))
                    .mapToLong(file -> file.toFile().length())
                    .sum();
            assertTrue(bytes < 15_000_000, bytes + " bytes");
        }
    }

    private static Plan plan(Experiment experiment) {
        List<Cell> cells = new ArrayList<>();
        for (Condition condition : experiment.conditions(Map.of())) {
            for (String sampler : List.of("nuts-kalman", "nuts-joint", "gibbs", "nuts-adaptive", "gibbs-blocked")) {
                cells.add(MadeUpRuns.cell(experiment.name(), condition, sampler, 1000, 10_000, 10));
            }
        }
        return MadeUpRuns.plan(experiment.title(), experiment.source(), false, cells);
    }

    private static String title(Path page, int width, Path screenshot) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                chromium,
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--hide-scrollbars",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + Files.createTempDirectory(folder, "profile"),
                "--window-size=" + width + ",6000",
                "--screenshot=" + screenshot,
                "--dump-dom",
                page.toUri().toString()));
        if ("root".equals(System.getProperty("user.name"))) {
            command.add(1, "--no-sandbox");
        }
        Path dom = folder.resolve("dom.html");
        Process process = new ProcessBuilder(command)
                .redirectOutput(dom.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            assertTrue(process.waitFor(2, TimeUnit.MINUTES), "Chromium did not end");
        } finally {
            process.destroyForcibly();
        }
        Matcher title = Pattern.compile("<title>(\\{.*?)</title>").matcher(Files.readString(dom));
        assertTrue(title.find(), "the page did not load");
        return title.group(1);
    }
}
