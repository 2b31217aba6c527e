package org.dsembench.harness.tools.fit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.report.page.Outputs;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.harness.study.run.Studies;
import org.dsembench.harness.study.store.Study;
import org.dsembench.harness.tools.fit.advice.Topic;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.harness.tools.fit.estimates.Legend;
import org.dsembench.harness.tools.fit.page.FitReport;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitTest {
    /** Independent states, so that the smoother has a closed form. */
    private static final Experiment NOISE = Experiment.parse("noise", "noise.yaml", """
            parameters:
              nu: {prior: "normal(0, 5)", participants: {sd: 2}}
              log_psi: {prior: "normal(0, 1)"}
            indicators: y1
            between: [y1 = nu]
            within:
              - y1 ~ normal(eta, 1)
              - eta ~ normal(0, exp(log_psi))
            """);

    private static final String DATA = "id,time,y1\n=1+1,11,4\n=1+1,13,6\n<b>,11,1\n<b>,12,2\n";

    /** Alternates between nu = 1, psi = 1 and nu = 3, psi = 3. The deviates of the two people are 0 and 0.5. */
    private static final ScriptedSampler.Script TWO_POINTS = (point, chain, problem) -> {
        double value = 1 + 2 * (chain.size() % 2);
        point.parameters()[0] = value;
        point.parameters()[1] = Math.log(value);
        point.deviates(Level.PERSON)[0][1] = 0.5;
    };

    private static final Samplers SAMPLERS = Samplers.installed()
            .with(List.of(
                    new ScriptedSampler("first", TWO_POINTS),
                    new ScriptedSampler("second", TWO_POINTS),
                    new ScriptedSampler("broken", (point, chain, problem) -> {
                        throw new IllegalStateException("no luck");
                    })));

    @TempDir
    Path home;

    private Path out;

    @BeforeEach
    void chooseFolder() {
        out = home.resolve("out");
    }

    private Fit read(Experiment experiment, String data, Map<String, Double> fixed, String... samplers)
            throws IOException {
        Path file = Files.writeString(home.resolve("data.csv"), data);
        return new Fit(new FitRequest(
                experiment,
                fixed,
                file,
                Mapping.of(experiment.file(), experiment.data(), Map.of()),
                List.of(samplers),
                Overrides.NONE,
                1,
                true,
                1000,
                "fit"));
    }

    private Fit.Result fit(String data, String... samplers) throws IOException {
        return read(NOISE, data, Map.of(), samplers)
                .run(new FitFolder(out, false), SAMPLERS, new Scheduler(1, 60), FitReport::write);
    }

    /** A column of a result, by the cells that stand before the statistics. */
    private Map<String, Double> column(String file, String name) {
        DelimitedTable table =
                DelimitedTable.read(out.resolve(file), DelimitedTable.Hints.expecting("variable", "mean"));
        int keys = table.columnsNamed("mean").get(0);
        Map<String, Double> values = new HashMap<>();
        IntStream.range(0, table.rows())
                .forEach(row -> values.put(
                        IntStream.range(0, keys)
                                .mapToObj(column -> table.cell(row, column))
                                .collect(Collectors.joining(" ")),
                        table.number(row, table.columnsNamed(name).get(0))));
        return values;
    }

    private List<String> files() throws IOException {
        try (Stream<Path> all = Files.walk(out)) {
            return all.filter(Files::isRegularFile)
                    .map(file -> out.relativize(file).toString())
                    .sorted()
                    .toList();
        }
    }

    @Test
    void derivedValuesAreThoseOfTheDraws() throws IOException {
        assertTrue(fit(DATA, "first").complete());

        assertEquals(
                "variable,mean,sd,q5,q95,mcse_mean,rhat,ess_bulk,ess_tail,median,q2.5,q97.5,mcse_sd,meaning",
                Files.readAllLines(out.resolve("summary.csv")).get(0));
        assertEquals(2, column("summary.csv", "mean").get("nu"), 1e-12);
        assertEquals(
                2, column("natural.csv", "mean").get("exp(log_psi)"), 1e-12, "the mean of exp, not exp of the mean");
        // The draws have psi = 1 and 3, beside an error SD of 1.
        assertEquals((0.5 + 0.9) / 2, column("standardised.csv", "mean").get("r2(y1)"), 1e-12);
        assertEquals(Map.of("<b> nu", 2.0, "'=1+1 nu", 3.0), column("people.csv", "mean"));
        assertEquals(
                "person's mean of y1",
                Outputs.csv(out.resolve("people.csv")).get(0).get("meaning"));
        // Given psi and the person's nu, a state has the mean (y - nu) w and the variance w, with w = psi² / (1 +
        // psi²).
        assertEquals(
                (0.5 * (4 - 2) + 0.9 * (4 - 4)) / 2,
                column("states.csv", "mean").get("'=1+1 1 11 eta"),
                1e-9);
        assertEquals(
                Math.sqrt((0.5 + 0.9) / 2 + 0.25), column("states.csv", "sd").get("'=1+1 1 11 eta"), 1e-9);
        assertEquals(Math.sqrt((1 + 9) / 2.0), column("states.csv", "sd").get("'=1+1 2 12 eta"), 1e-9);
        assertFalse(Files.readString(out.resolve("report.html"), UTF_8).contains("participant <b>"));
        assertEquals(1, files().stream().filter(file -> file.endsWith(".h5")).count());
    }

    @Test
    void warningsAreTabulatedWithTheirVariablesInTheUsersNames() throws IOException {
        String rows = IntStream.range(0, 40)
                .mapToObj(t -> "7," + t + "," + (500 + t % 3) + "\n07," + t + ",501\n")
                .collect(Collectors.joining());
        Experiment renamed =
                Experiment.parse("noise", "noise.yaml", NOISE.source() + "data: {columns: {y1: '=mood'}}\n");

        read(renamed, "id,time,=mood\n" + rows, Map.of(), "first", "broken")
                .run(new FitFolder(out, false), SAMPLERS, new Scheduler(1, 60), FitReport::write);

        List<String> lines = Files.readAllLines(out.resolve("warnings.csv"));
        assertEquals("sampler,strength,kind,variables,message", lines.get(0));
        for (String row : List.of(
                ",note,data,'=mood,.*never varies.*",
                ",warning,data,id,.*two people.*",
                ",warning,prior,'=mood,.*another scale.*",
                "broken,warning,run,,.*no luck.*",
                "first,warning,convergence,log_psi;nu,.*ESS.*")) {
            assertTrue(lines.stream().anyMatch(line -> line.matches(row)), () -> row + " in " + lines);
        }
    }

    @Test
    void aFitWithoutWarningsHasOnlyTheirHeader() throws IOException {
        FitResult result =
                new FitResult("", Map.of(), "", Legend.NONE, List.of(), List.of(), List.of(), Optional.empty());

        WarningTable.of(result, false).writeCsv(home.resolve("warnings.csv"));

        assertEquals("strength,kind,variables,message\n", Files.readString(home.resolve("warnings.csv")));
    }

    @Test
    void oneLongSeriesAmongManyShortOnesIsNotStoredAsARectangle() {
        double[][][] series = new double[1][5000][1];
        series[0][0] = new double[100_000];
        Dataset data = Dataset.byPerson(100_000, series, new double[0][][], new BitSet());
        Model model = NOISE.scenario(
                        NOISE.conditions(Map.of("N", 2.0, "T", 2.0)).get(0))
                .model();
        assertEquals(Map.of(), FitContents.responses(model, data));
        assertEquals(100_000, FitContents.responses(model, data.ofPeople(0, 1)).get("y1")[1].length);
    }

    @Test
    void aSecondFitLeavesNothingOfTheFirstAndAllOfTheUsers() throws IOException {
        fit(DATA, "first", "second");
        assertTrue(
                files().containsAll(List.of("first/summary.csv", "second/summary.csv", "runs.csv")),
                files().toString());
        Files.writeString(out.resolve("first/notes.txt"), "mine");

        fit(DATA.replace("<b>", "c"), "second");

        assertEquals(
                List.of("first/notes.txt"),
                files().stream()
                        .filter(file -> file.matches("(first|second|unfinished|runs/.*first).*"))
                        .toList());
        assertEquals(2, Files.readAllLines(out.resolve("runs.csv")).size());
    }

    @Test
    void aFitThatFailsLeavesTheEarlierOneAsItWas() throws IOException {
        fit(DATA, "first");
        Map<Path, String> earlier = Studies.snapshot(out);

        Fit.Result failed = fit(DATA, "broken");

        assertFalse(failed.complete());
        assertTrue(
                failed.warnings().get(failed.warnings().size() - 1).text().matches("broken failed: .*no luck"),
                failed.warnings().toString());
        assertEquals(earlier, Studies.snapshot(out));

        Path partial = fit(DATA, "second", "broken").folder().orElseThrow();

        assertTrue(Files.exists(partial.resolve("second/summary.csv")));
        assertTrue(Studies.snapshot(out).entrySet().containsAll(earlier.entrySet()));
    }

    /** Interrupts the third chain of the sampler "stopping" at its given draw, of 20. */
    private Fit.Result interruptedFit(int draw, String... samplers) throws IOException {
        AtomicBoolean interrupted = new AtomicBoolean();
        ScriptedSampler stopping = new ScriptedSampler("stopping", (point, chain, problem) -> {
            TWO_POINTS.fill(point, chain, problem);
            interrupted.set(chain.index() == 2 && chain.size() == draw);
            chain.checkDeadline();
        });
        return read(NOISE, DATA, Map.of(), samplers)
                .run(
                        new FitFolder(out, false),
                        SAMPLERS.with(List.of(stopping)),
                        new Scheduler(1, 60).interruptedWhen(interrupted::get),
                        FitReport::write);
    }

    @Test
    void anInterruptedFitDeliversItsDrawsMarkedAsSuchAndKeepsAnEarlierFit() throws IOException {
        assertFalse(interruptedFit(12, "stopping").complete());

        assertEquals(Map.of("<b> nu", 2.0, "'=1+1 nu", 3.0), column("people.csv", "mean"));
        for (String file : List.of("runs.csv", "warnings.csv", "report.html")) {
            assertTrue(Files.readString(out.resolve(file)).contains("12 draws of only 3 of its 4 chains"), file);
        }

        Map<Path, String> earlier = Studies.snapshot(out);
        Fit.Result second = interruptedFit(12, "first", "stopping", "second");

        assertTrue(Studies.snapshot(out).entrySet().containsAll(earlier.entrySet()));
        assertTrue(Files.exists(second.folder().orElseThrow().resolve("stopping/summary.csv")));
        assertEquals(
                List.of("second did not start, because the fit was interrupted."),
                second.warnings().stream()
                        .filter(warning -> warning.topic() == Topic.FAILURE)
                        .map(Warning::text)
                        .toList());
    }

    @Test
    void estimatesOutliveAReportThatFillsTheHeapAndSoDoesAnEarlierFit() throws IOException {
        Fit.Reporter full = (folder, result) -> {
            throw new OutOfMemoryError();
        };
        Fit fit = read(NOISE, DATA, Map.of(), "first");

        Fit.Result first = fit.run(new FitFolder(out, false), SAMPLERS, new Scheduler(1, 60), full);

        assertFalse(first.complete());
        assertTrue(first.text().matches("(?s).*\\nnu +2.*"), first.text());
        assertTrue(first.warnings().toString().contains("Writing the report failed: Java's heap"));
        assertEquals(2, column("summary.csv", "mean").get("nu"), 1e-12);

        Map<Path, String> earlier = Studies.snapshot(out);
        Fit.Result second = fit.run(new FitFolder(out, false), SAMPLERS, new Scheduler(1, 60), full);

        assertEquals(out, second.folder().orElseThrow().getParent());
        assertTrue(Files.exists(second.folder().orElseThrow().resolve("states.csv")));
        assertTrue(Studies.snapshot(out).entrySet().containsAll(earlier.entrySet()));
    }

    /** While it samples, the sampler puts a file or a folder in the way of something that the fit writes later. */
    @ParameterizedTest
    @CsvSource({
        "states.csv/obstacle, Smoothing the states",
        "people.csv/obstacle, Writing people.csv",
        "natural.csv/obstacle, Writing natural.csv",
        "study, Storing the plan",
        "runs, Storing the draws"
    })
    void aStepThatFailsAfterSamplingCostsNoEstimate(String obstacle, String step) throws IOException {
        FitFolder folder = new FitFolder(out, false);
        ScriptedSampler obstructing = new ScriptedSampler("obstructing", (point, chain, problem) -> {
            TWO_POINTS.fill(point, chain, problem);
            Path file = folder.draft().resolve(obstacle);
            assertDoesNotThrow(() -> {
                Files.createDirectories(file.getParent());
                Files.writeString(file, "");
            });
        });

        Fit.Result result = read(NOISE, DATA, Map.of(), "obstructing")
                .run(folder, SAMPLERS.with(List.of(obstructing)), new Scheduler(1, 60), FitReport::write);

        assertFalse(result.complete());
        assertTrue(result.warnings().toString().contains(step + " failed: "), result.warnings()::toString);
        assertTrue(result.text().matches("(?s).*\\nnu +2.*"), result.text());
        assertTrue(Files.exists(result.folder().orElseThrow().resolve("summary.csv")));
    }

    /** A long series is smoothed in parts, and each part must land on its own occasions. */
    @Test
    void everyOccasionOfALongSeriesHasItsOwnState() throws IOException {
        String data = IntStream.rangeClosed(1, 2001)
                .mapToObj(t -> "a," + t + "," + t % 7)
                .collect(Collectors.joining("\n", "id,time,y1\nb,1,0\n", "\n"));
        assertTrue(fit(data, "first").complete());
        Map<String, Double> means = column("states.csv", "mean");
        for (int t = 1; t <= 2001; t++) {
            double expected = (0.5 * (t % 7 - 1) + 0.9 * (t % 7 - 3)) / 2;
            assertEquals(expected, Objects.requireNonNull(means.get("a " + t + " " + t + " eta")), 1e-9);
        }
    }

    @Test
    void aStudyIsNeverOverwritten() throws IOException {
        fit(DATA, "broken");
        assertTrue(FitFolder.holdsFit(out));
        Study.extend(
                out, List.of(new Plan("other", "", "", Map.of(), 1, false, 1, List.of(), List.of(), false, List.of())));
        List<String> before = files();

        InputException e = assertThrows(InputException.class, () -> fit(DATA, "first"));

        assertTrue(e.getMessage().contains("holds a study"), e.getMessage());
        assertEquals(before, files());
    }

    @ParameterizedTest
    @ValueSource(strings = {"people.csv", "standardised.csv"})
    void aFileOfTheUsersIsNeverOverwritten(String name) throws IOException {
        Files.writeString(Files.createDirectory(out).resolve(name), "mine");
        InputException e = assertThrows(InputException.class, () -> fit(DATA, "first"));
        assertTrue(e.getMessage().contains(name + " exists and is not from an earlier fit"), e.getMessage());
        assertEquals(List.of(name), files());
    }

    @Test
    void aFileInPlaceOfTheFolderIsNamed() throws IOException {
        Files.writeString(out, "mine");
        InputException e = assertThrows(InputException.class, () -> fit(DATA, "first"));
        assertTrue(e.getMessage().startsWith(out + " is not a folder"), e.getMessage());
    }

    @Test
    void anUnknownSamplerChangesNothingOnDisk() {
        assertThrows(InputException.class, () -> fit(DATA, "first", "frist"));
        assertFalse(Files.exists(out));
    }

    private static String columns(int count) {
        return "id,time"
                + IntStream.rangeClosed(1, count).mapToObj(u -> ",y" + u).collect(Collectors.joining()) + "\n1,1"
                + ",1".repeat(count) + "\n1,2" + ",2".repeat(count) + "\n";
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void theNumberOfColumnsSettlesTheNumberOfIndicators(int k) throws IOException {
        assertEquals(
                k,
                read(Experiment.load("var1"), columns(3 * k), Map.of())
                        .scenario()
                        .condition()
                        .value("K"));
    }

    @Test
    void aFactorThatTheFileLeavesOpenMustBeGiven() throws IOException {
        InputException e = assertThrows(InputException.class, () -> read(Experiment.load("arp"), columns(1), Map.of()));
        assertTrue(e.getMessage().contains("--set p="), e.getMessage());
        assertEquals(
                7,
                read(Experiment.load("arp"), columns(1), Map.of("p", 7.0))
                        .scenario()
                        .model()
                        .maximumLag());
        assertThrows(InputException.class, () -> read(Experiment.load("var1"), columns(7), Map.of()));
        assertThrows(InputException.class, () -> read(Experiment.load("ar1"), columns(1), Map.of("N", 50.0)));
    }

    @ParameterizedTest
    @CsvSource({
        "2,2,''",
        "5,1,''",
        "55,20,y1 has a mean of 5",
        "1,0.03,typical SD within people of 0.03",
        "0,300,typical SD"
    })
    void dataFarFromThePriorsScaleAreQuestioned(double mean, double sd, String expected) throws IOException {
        String rows = IntStream.range(0, 40)
                .mapToObj(t -> "1," + t + "," + (mean + (t % 2 == 0 ? sd : -sd)))
                .collect(Collectors.joining("\n"));
        String warnings = String.join(
                " ",
                read(Experiment.load("ar1"), "id,time,y1\n" + rows, Map.of()).warnings().stream()
                        .map(Warning::text)
                        .toList());
        assertTrue(expected.isEmpty() ? warnings.isEmpty() : warnings.contains(expected), warnings);
    }

    @Test
    void everyTableHasTheMedianAndThe95PercentInterval() throws IOException {
        Samplers ramp = Samplers.installed().with(List.of(new ScriptedSampler("ramp", (point, chain, problem) -> {
            point.parameters()[0] = 20 * chain.index() + chain.size();
            point.parameters()[1] = Math.log(1 + point.parameters()[0]);
        })));
        read(NOISE, DATA, Map.of(), "ramp")
                .run(new FitFolder(out, false), ramp, new Scheduler(1, 60), FitReport::write);

        // R's quantile(0:79, c(0.5, 0.025, 0.975)).
        Map.of("median", 39.5, "q2.5", 1.975, "q97.5", 77.025).forEach((name, value) -> {
            assertEquals(value, column("summary.csv", name).get("nu"), 1e-9);
            assertEquals(value + 1, column("natural.csv", name).get("exp(log_psi)"), 1e-9);
            assertEquals(value, column("people.csv", name).get("<b> nu"), 1e-9);
            assertEquals(value, column("parameters.csv", name).get("noise 2 3   1 ramp nu NA"), 1e-9);
        });
        assertEquals(
                column("summary.csv", "mcse_sd").get("nu"),
                column("parameters.csv", "mcse_sd").get("noise 2 3   1 ramp nu NA"));
    }
}
