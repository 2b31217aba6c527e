package org.dsembench.harness.tools.compare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.cli.Child;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.study.run.NoiseSampler;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompareCommandTest {
    /** This sampler is instant, and like an external program it reports the population parameters only. */
    private static final String INSTANT = " --day day --beep beep --chains 1 --draws 40 --sampler " + NoiseSampler.NAME;

    private static final String TWO_MEANS = """
        parameters:
          mu[1:2]: {participants: {sd: 1}}
          b: {}
        between: ["y[u] = mu[u] for u in 1:2"]
        within: ["y1 ~ normal(b * %s, 1)", "y2 ~ normal(0, 1)"]
        """;

    private static final String DIARY = """
        id,day,beep,mood,calm,x,age
        a,1,1,0.3,1.1,0.5,30
        a,1,2,0.7,NA,-0.5,30
        a,2,1,-1.2,0.4,1.5,30
        a,2,2,0.1,0.9,0.2,30
        b,1,1,1.3,-0.6,0.1,41
        b,1,2,NA,0.2,0.9,41
        b,2,2,0.8,-0.1,-1.1,41
        c,1,1,-0.4,0.5,-0.3,25
        c,1,2,0.2,1.4,0.6,25
        """;

    @TempDir
    static Path home;

    @BeforeAll
    static void fitTheFirst() throws IOException {
        Files.writeString(home.resolve("diary.csv"), DIARY);
        Files.writeString(home.resolve("edited.csv"), DIARY.replace("0.8", "0.85"));
        Files.writeString(home.resolve("longer.csv"), DIARY + "d,1,1,NA,NA,0.4,50\nd,1,2,NA,NA,0.7,50\n");
        String lagged = TWO_MEANS.formatted("lag(y1)");
        Files.writeString(home.resolve("lagged.yaml"), lagged);
        Files.writeString(
                home.resolve("known.yaml"),
                TWO_MEANS.formatted("(lag(x) + age / 30)")
                        + "covariates: {x: {level: within, known: true}, age: {level: participants}}");
        Files.writeString(home.resolve("modelled.yaml"), TWO_MEANS.formatted("x") + "covariates: {x: {level: within}}");
        Files.writeString(home.resolve("timed.yaml"), lagged.replace("b: {}", "b: {timepoints: {sd: 1}}"));
        Files.writeString(
                home.resolve("one.yaml"), "{parameters: {mu: {}}, between: [y1 = mu], within: ['y1 ~ normal(0, 1)']}");
        call("fit @lagged.yaml @diary.csv --columns mood,calm --out @first" + INSTANT)
                .expect(0);
    }

    /** Runs words, in which {@code @} stands for the test's folder. */
    private static Result call(String words) {
        return Result.of(Stream.of(words.split(" "))
                .map(word -> word.replace("@", home + "/"))
                .toArray());
    }

    private static double firstRow(String file, String column) {
        DelimitedTable table = DelimitedTable.read(home.resolve(file), DelimitedTable.Hints.expecting(column));
        return Double.parseDouble(table.cell(0, table.columnsNamed(column).get(0)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        @lagged.yaml @diary.csv --columns calm,mood --subtract 0.3 --divide 0.7 --night 5 | 0 | elpd_diff
        @known.yaml @diary.csv --columns mood,calm --fill 0        | 0 | different known covariates
        @modelled.yaml @longer.csv --columns mood,calm             | 0 | With only 3 people
        @lagged.yaml @edited.csv --columns mood,calm               | 2 | id 'b' has 0.8 as response number 2
        @lagged.yaml @diary.csv --columns mood,calm --missing y2=0.9 | 2 | Column 'calm' differs for 1 person: id 'a' has 3 responses
        @lagged.yaml @diary.csv --columns mood,calm --where id!=c  | 2 | has responses of 1 person: 'c'
        @lagged.yaml @diary.csv --columns mood,calm --id age       | 2 | no id in common
        @lagged.yaml @diary.csv --columns mood,x                   | 2 | predicts 'mood', 'x'
        @one.yaml @diary.csv --columns mood                        | 2 | belongs under 'covariates'
        @timed.yaml @diary.csv --columns mood,calm                 | 2 | effects of timepoints
        @lagged.yaml @diary.csv --columns mood,calm --where id=a   | 2 | one series
        @lagged.yaml @diary.csv --columns mood,calm --keep-draws 0 | 2 | --keep-draws
        """)
    void fitsAreComparedOnlyIfTheyPredictTheSameResponses(String fit, int status, String text, @TempDir Path second) {
        call("fit " + fit + " --out " + second + INSTANT).expect(0);
        call("compare @first " + second).expect(status, text);
    }

    @Test
    void theLikelihoodIsStoredOnceAsTheFitsOwnFile() throws IOException {
        String fit = "fit @lagged.yaml @diary.csv --columns mood,calm --out @kept" + INSTANT;
        call(fit).expect(0);
        call("draws @kept --out @before.csv").expect(0);
        assertTrue(ComparableFit.open(home.resolve("kept")).data().likelihood().isEmpty());
        call("compare @kept --out @computed.csv").expect(0);
        assertEquals(
                3 * 40,
                ComparableFit.open(home.resolve("kept"))
                        .data()
                        .likelihood()
                        .orElseThrow()
                        .logValues()[0]
                        .length);
        call("compare @kept --out @read.csv").expect(0);
        assertEquals(-1, Files.mismatch(home.resolve("computed.csv"), home.resolve("read.csv")));
        call("draws @kept --out @after.csv").expect(0);
        assertEquals(-1, Files.mismatch(home.resolve("before.csv"), home.resolve("after.csv")));
        call("compare @kept --out @kept/runs/table.csv").expect(2, "among the stored runs");
        call(fit + " --seed 2").expect(0);
        assertFalse(OutputFolder.namesIn(home.resolve("kept")).toString().contains(".bak"));
    }

    @Test
    void aStudyAndAFitInFormat2AreRefused() {
        Result.of("compare", "src/test/resources/format-2/study").expect(2, "holds a study");
        Result.of("compare", "src/test/resources/format-2/fit").expect(2, "earlier version");
    }

    @Test
    @Tag("slow")
    void theElpdEqualsAQuadratureWithinItsMonteCarloError() throws IOException {
        double[][] y = fitNearUnitRoot("quadrature");
        Map<String, double[][]> draws =
                ComparableFit.open(home.resolve("quadrature")).draws().posterior();
        List<double[]> values = Stream.of("mu", "tau_mu", "phi", "tau_phi", "cor_mu_phi")
                .map(name -> Arrays.stream(draws.get(name))
                        .flatMapToDouble(Arrays::stream)
                        .toArray())
                .toList();
        double expected = 0;
        for (double[] series : y) {
            expected -= Math.log(IntStream.range(0, values.get(0).length)
                    .mapToDouble(s -> Math.exp(-PersonLikelihoodTest.quadrature(
                            series,
                            values.get(0)[s],
                            values.get(1)[s],
                            values.get(2)[s],
                            values.get(3)[s],
                            values.get(4)[s])))
                    .average()
                    .orElseThrow());
        }
        assertTrue(firstRow("quadrature.csv", "mcse") < 0.3);
        assertEquals(expected, firstRow("quadrature.csv", "elpd"), 2 * firstRow("quadrature.csv", "mcse"));
    }

    /** Needs a Python with ArviZ 1, which {@code DSEMBENCH_ARVIZ_PYTHON} names. */
    @Test
    @Tag("external")
    void arvizGivesTheSameFiguresFromTheFile() throws IOException {
        String python = System.getenv("DSEMBENCH_ARVIZ_PYTHON");
        assumeTrue(python != null);
        fitNearUnitRoot("arviz");
        Path file = Study.open(home.resolve("arviz"))
                .file(ComparableFit.open(home.resolve("arviz")).run().key());
        String script = """
            import sys, arviz, xarray
            loo = arviz.loo(xarray.open_datatree(sys.argv[1], engine="h5netcdf"))
            open("loo.csv", "w").write(f"elpd,se\\n{loo.elpd},{loo.se}\\n")
            """;
        Child.run(home, python, "-c", script, file).expect(0);
        assertEquals(firstRow("loo.csv", "elpd"), firstRow("arviz.csv", "elpd"), 0.05);
        assertEquals(firstRow("loo.csv", "se"), firstRow("arviz.csv", "se"), 0.05);
    }

    @Test
    @Tag("slow")
    void measurementErrorIsFoundInDataThatHaveIt() {
        call("simulate diary-ar-error --set N=60 --out @noisy.csv").expect(0);
        for (String model : List.of("diary-ar", "diary-ar-error")) {
            call("fit " + model + " @noisy.csv --draws 400 --out @" + model).expect(0);
        }
        call("compare @diary-ar @diary-ar-error").expect(0, "diary-ar-error predicts a new person better than");
    }

    /** Fits simulated series into a folder, has {@code compare} write a table of that name, and returns the series. */
    private static double[][] fitNearUnitRoot(String name) throws IOException {
        Random random = new Random(2);
        double[][] y = new double[60][];
        StringBuilder text = new StringBuilder("id,time,y1\n");
        for (int person = 0; person < y.length; person++) {
            y[person] = PersonLikelihoodTest.series(random, 30, 0.8);
            for (int t = 0; t < y[person].length; t++) {
                text.append(person + "," + t + "," + y[person][t] + "\n");
            }
        }
        Files.writeString(home.resolve("series.csv"), text);
        Files.writeString(home.resolve("persistent.yaml"), PersonLikelihoodTest.NEAR_UNIT_ROOT);
        call("fit @persistent.yaml @series.csv --as-stated --draws 300 --out @" + name)
                .expect(0);
        call("compare @" + name + " --out @" + name + ".csv").expect(0);
        return y;
    }
}
