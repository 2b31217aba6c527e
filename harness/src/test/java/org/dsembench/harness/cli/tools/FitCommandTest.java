package org.dsembench.harness.cli.tools;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.dataset.PublicFiles;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.study.run.NoiseSampler;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class FitCommandTest {
    private static final String SHORT = "--sampler nuts-kalman --chains 1 --warmup 20 --draws 10";
    private static final String EXAMPLES = "../experiments/examples/";

    @TempDir
    Path home;

    /** Runs words, in which each {@code @} is the next path, and returns all that was printed. */
    public static String call(int status, String words, Path... paths) {
        Deque<Path> rest = new ArrayDeque<>(List.of(paths));
        Result result = Result.of(Arrays.stream(words.split(" "))
                        .map(word -> word.equals("@") ? rest.remove() : word)
                        .toArray())
                .expect(status);
        return result.out() + result.err();
    }

    public static Map<String, String> column(Path file, String key, String name) {
        DelimitedTable table = DelimitedTable.read(file, DelimitedTable.Hints.expecting(key, name));
        return IntStream.range(0, table.rows())
                .boxed()
                .collect(Collectors.toMap(
                        row -> table.cell(row, table.columnsNamed(key).get(0)),
                        row -> table.cell(row, table.columnsNamed(name).get(0))));
    }

    @Test
    void simulateWritesTheDataThatRunSamples() {
        Path data = home.resolve("data.csv");
        call(
                0,
                "run ar1 --set N=4,T=9 --seed 5 --replicates 1 --chains 1 --draws 10 --out @ --sampler "
                        + NoiseSampler.NAME,
                home.resolve("study"));
        String checksum = column(home.resolve("study/runs.csv"), "replicate", "data_checksum")
                .get("1");

        call(0, "simulate ar1 --set N=4,T=9 --seed 5 --out @", data);
        assertTrue(call(0, "fit ar1 @ --dry-run", data).contains(checksum));
        call(0, "simulate ar1 --set N=4,T=9 --seed 6 --out @", data);
        assertFalse(call(0, "fit ar1 @ --dry-run", data).contains(checksum));
        assertTrue(call(2, "fit ar1 @ --out @", data, home.resolve("study")).contains("holds a study"));
    }

    @Test
    void aDryRunTellsGapsFromShortSeriesAndRefusesWhatTheFitWould() throws IOException {
        Path data = Files.writeString(
                home.resolve("ragged.csv"), "id,time,y1\na,1,1\na,2,2\na,3,1\na,5,2\na,6,1\nb,1,2\nb,2,1\n");
        assertTrue(call(0, "fit ordinal @ --set K=2 --dry-run", data)
                .contains("without the 4 beyond their ends, 12.5% of occasions are missing"));
        assertTrue(call(2, "fit ordinal @ --set K=2 --dry-run --sampler pathfinder", data)
                .contains("pathfinder cannot fit"));
    }

    @Test
    void aFileAsSavedGivesTheCleanFilesDraws() throws IOException {
        Path clean = home.resolve("clean.csv");
        call(0, "simulate ar1 --set N=11,T=8,missing=0.3 --out @", clean);
        List<String> rows = Files.readAllLines(clean).stream()
                .skip(1)
                .filter(row -> !row.endsWith("NA"))
                .map(row -> "Zoë " + row.replace(',', ';').replace('.', ','))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(rows, new Random(1));
        Path saved = Files.writeString(
                home.resolve("saved.txt"), "Diary;;\r\n\r\nID;Time;Mood\r\n" + String.join("\r\n", rows), UTF_16);
        Path out = home.resolve("fit");

        assertTrue(call(0, "fit ar1 @ --out @ " + SHORT, clean, out).contains("11 people, 8 occasions"));
        String summary = Files.readString(out.resolve("summary.csv"));
        call(0, "fit ar1 @ --columns mood --out @ " + SHORT, saved, out);

        assertEquals(summary.replace("y1", "Mood"), Files.readString(out.resolve("summary.csv")));
        assertTrue(Files.readString(out.resolve("people.csv")).contains("Zoë 11,tanh(phi),"));
        String page = Files.readString(out.resolve("report.html"));
        call(0, "report @", out);
        assertEquals(page, Files.readString(out.resolve("report.html")));
    }

    @Test
    void badInputChangesNothingOnDisk() throws IOException {
        Path data = Files.writeString(home.resolve("data.csv"), "id,time,y1\n1,1,2\n1,2,9999\n1,3,4\n");
        Path out = home.resolve("out");
        assertTrue(call(2, "fit ar1 @ --out @", data, out).contains("line 3"));
        assertTrue(call(2, "fit ar1 @ --missing -999,9999 --sampler nuts-kalmann --out @", data, out)
                .contains("'nuts-kalman'?"));
        assertTrue(call(2, "simulate ar1 --set K=2 --out @", out).contains("'K'"));
        assertTrue(call(2, "simulate " + EXAMPLES + "gait-2.yaml --set N=3,T=5 --out @", out)
                .contains("truth"));
        assertFalse(Files.exists(out));
    }

    /** Posterior means and SDs that the R package mlts publishes, in the order of the parameters' names below. */
    @Tag("external")
    @ParameterizedTest
    @CsvSource({
        "gait-1, 1.096 .348 -6.958 .132 .296 1.553 .015 .480 -.459, .033 .080 .397 .028 .065 .310 .246 .197 .196",
        "gait-2, 1.161 .160 -5.268 .129 .267 .873 .181 .420 -.190 -.096 .285 -2.540, .060 .126 .391 .029 .064 .189 .248 .223 .249 .073 .155 .479"
    })
    void theGaitModelsGiveThePublishedMeansWithinHalfAnSd(String model, String means, String sds) {
        List<String> names = List.of(
                "mu",
                "phi",
                "log_var",
                "tau_mu",
                "tau_phi",
                "tau_log_var",
                "cor_mu_phi",
                "cor_mu_log_var",
                "cor_phi_log_var",
                "b_mu",
                "b_phi",
                "b_log_var");
        call(
                0,
                "fit " + EXAMPLES + model + ".yaml @ --chains 2 --warmup 400 --draws 600 --out @",
                PublicFiles.require("gait/gait_data.csv"),
                home);
        Map<String, String> fitted = column(home.resolve("summary.csv"), "variable", "mean");
        double[] mean =
                Arrays.stream(means.split(" ")).mapToDouble(Double::parseDouble).toArray();
        double[] sd =
                Arrays.stream(sds.split(" ")).mapToDouble(Double::parseDouble).toArray();
        assertEquals(mean.length, fitted.size());
        for (int k = 0; k < mean.length; k++) {
            assertEquals(mean[k], Double.parseDouble(fitted.get(names.get(k))), sd[k] / 2, names.get(k));
        }
    }

    /** The signs are the published ones: each feeling persists, and the last column is that of the effect of y1 on y2. */
    @Tag("external")
    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        kuppens/Data95.csv ~ --id ID#1 --time row-order --missing 9999 --columns BLIJ,DROEV --divide 10 ~ -1
        geschwind/pone.0060188.s004.txt ~ --id subjno --day dayno --beep beepno --night break --period st_period --untimed drop --columns opgewkt_,somber__ ~ -1
        fried/clean_ema.csv ~ --day Day --beep beepvar --night break --repeats first --columns Q5,Q6 ~ 1
        """)
    void aVarFitsEachDiaryGivenOptionsOnly(String file, String options, int sign) {
        call(
                0,
                "fit " + EXAMPLES + "var2.yaml @ --chains 2 --warmup 200 --draws 200 --out @ " + options,
                PublicFiles.require(file),
                home);
        Map<String, String> means = column(home.resolve("summary.csv"), "variable", "mean");
        assertTrue(
                Double.parseDouble(means.get("phi[1,1]")) > 0.1 && Double.parseDouble(means.get("phi[2,2]")) > 0.1,
                means.toString());
        assertTrue(sign * Double.parseDouble(means.get("phi[2,1]")) > 0, means.toString());
        column(home.resolve("summary.csv"), "variable", "rhat")
                .forEach((name, rhat) -> assertTrue(Double.parseDouble(rhat) < 1.3, name));
    }

    /** The true state lies in its 90% interval about as often as it should. */
    @Test
    void categoriesAreFittedAndSmoothedOnTheScaleOfTheirLatentResponses() throws IOException {
        Path data = home.resolve("data.csv");
        Path truth = home.resolve("truth.csv");
        Path out = home.resolve("fit");
        call(0, "simulate ordinal --set N=16,T=25,K=4 --out @ --states @", data, truth);
        call(0, "fit ordinal @ --set K=4 --states --chains 1 --warmup 150 --draws 100 --out @", data, out);
        assertTrue(column(out.resolve("summary.csv"), "variable", "mean").containsKey("threshold_y1[3]"));
        List<String[]> drawn = Files.readAllLines(truth).stream()
                .skip(1)
                .map(row -> row.split(",", -1))
                .toList();
        List<String[]> smoothed = Files.readAllLines(out.resolve("states.csv")).stream()
                .skip(1)
                .map(row -> row.split(",", -1))
                .toList();
        double[] states =
                drawn.stream().mapToDouble(row -> Double.parseDouble(row[3])).toArray();
        double[] means =
                smoothed.stream().mapToDouble(row -> Double.parseDouble(row[4])).toArray();
        double covered = IntStream.range(0, states.length)
                .filter(row -> states[row] > Double.parseDouble(smoothed.get(row)[6])
                        && states[row] < Double.parseDouble(smoothed.get(row)[7]))
                .count();
        assertEquals(0.9, covered / states.length, 0.1);
        // So little data hardly fix the scale. One category has a correlation of about 0.6 with its state.
        double correlation = new PearsonsCorrelation().correlation(states, means);
        assertTrue(correlation > 0.55, "correlation " + correlation);
        call(0, "report @", out);
    }
}
