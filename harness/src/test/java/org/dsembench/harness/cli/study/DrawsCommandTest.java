package org.dsembench.harness.cli.study;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.cli.Child;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.study.PersonDraws;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.run.NoiseSampler;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DrawsCommandTest {
    private static final String SHORT = " --chains 2 --warmup 20 --draws 12";

    /** Independent normal responses, so that a person's log-likelihood has a closed form. */
    private static final String MODEL = """
        design: {N: [3, 4], T: 2}
        parameters:
          mu[1]: {prior: "normal(0, 5)", truth: 1, participants: {prior: "half_normal(0, 1)", truth: 1}}
        indicators: [y1]
        within:
          - y1 ~ normal(mu[1], 2)
        """;

    private static final Map<String, double[]> RESPONSES =
            new TreeMap<>(Map.of("P2", new double[] {1, 2}, "Zoë", new double[] {-3}));

    @TempDir
    static Path home;

    @BeforeAll
    static void sample() throws IOException {
        Files.writeString(home.resolve("model.yaml"), MODEL);
        Files.writeString(home.resolve("data.csv"), "id,time,y1\nZoë,2,-3\nP2,1,1\nP2,2,2\n");
        call("fit @model.yaml @data.csv --out @fit --sampler nuts-kalman" + SHORT)
                .expect(0);
        call("run @model.yaml --out @study --replicates 2 --keep-draws 4 --sampler " + NoiseSampler.NAME + SHORT)
                .expect(0);
    }

    /** Runs words, in which {@code @} stands for the test's folder. */
    private static Result call(String words) {
        return Result.of(Stream.of(words.split(" "))
                .map(word -> word.replace("@", home + "/"))
                .toArray());
    }

    private static double[] column(String file, String name) {
        DelimitedTable table = DelimitedTable.read(home.resolve(file), DelimitedTable.Hints.expecting(name));
        return IntStream.range(0, table.rows())
                .mapToDouble(row -> Double.parseDouble(
                        table.cell(row, table.columnsNamed(name).get(0))))
                .toArray();
    }

    @Test
    void aFitsDrawsGiveItsOwnSummary() throws IOException {
        call("draws @fit --out @all.csv").expect(0, "2 chains, 12 draws");
        assertTrue(Files.readString(home.resolve("all.csv")).startsWith(".chain,.iteration,mu[1],tau_mu[1]\n1,1,"));
        call("diagnose @all.csv --out @again.csv").expect(0);
        assertArrayEquals(column("fit/summary.csv", "ess_bulk"), column("again.csv", "ess_bulk"));
    }

    @Test
    void eachPersonsDrawsGiveTheirSummary() {
        call("draws @fit --people --out @people.csv").expect(0);
        Study study = Study.open(home.resolve("fit"));
        RunRecord run =
                study.records(study.plans().get(0).cells().get(0)).findFirst().orElseThrow();
        PersonDraws people = study.draws(run).people().orElseThrow();
        assertEquals(List.copyOf(RESPONSES.keySet()), people.ids());
        assertArrayEquals(
                new double[][] {{1, 2}, {Double.NaN, -3}},
                study.draws(run).data().orElseThrow().responses().get("y1"));
        assertArrayEquals(
                study.draws(run).posterior().get("mu[1]"),
                people.population().posterior().get("mu[1]"));
        for (int person = 0; person < 2; person++) {
            String id = people.ids().get(person);
            double[] means = column("people.csv", "person_mu[" + id + ",1]");
            assertEquals(
                    column("fit/people.csv", "mean")[person],
                    Arrays.stream(means).sum() / 24,
                    1e-12);
        }
    }

    @Test
    void aStudysRunIsChosenByOptionsOrByItsFile() throws IOException {
        call("draws @study --set N=4 --replicate 2 --out @chosen.csv").expect(0, "replicate 2", "One draw in 3");
        assertArrayEquals(new double[] {1, 2, 3, 4, 1, 2, 3, 4}, column("chosen.csv", ".iteration"));
        call("draws @study/runs/model/N=4,T=2/test-noise/0002.h5 --out @named.csv")
                .expect(0);
        assertEquals(-1, Files.mismatch(home.resolve("chosen.csv"), home.resolve("named.csv")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        @study --out @no.csv | --set N=4,T=2 --sampler test-noise
        @study --set N=5 --out @no.csv | no such run
        @study --set N=3 --replicate 3 --out @no.csv | expected 1 to 2
        @study --set N=3 --people --out @no.csv | population parameters only
        @data.csv --out @no.csv | is not inside a study
        @fit/summary.csv --out @no.csv | is not a run file
        @fit --out @fit/study/format | among the stored runs
        """)
    void aWrongChoiceIsRefusedWithTheCause(String words, String cause) {
        call("draws " + words).expect(2, cause);
        assertFalse(Files.exists(home.resolve("no.csv")));
    }

    /** Needs R's posterior. */
    @Tag("external")
    @Test
    void posteriorReadsTheChainsAndThePeople() {
        call("draws @fit --people --out @r.csv").expect(0);
        Child.run(
                        home,
                        "Rscript",
                        "-e",
                        "d <- posterior::as_draws_array(posterior::as_draws_df(read.csv('r.csv', check.names = FALSE))); stopifnot(dim(d) == c(12, 2, 4))")
                .expect(0);
    }
}
