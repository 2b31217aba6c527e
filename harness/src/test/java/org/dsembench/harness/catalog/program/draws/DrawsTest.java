package org.dsembench.harness.catalog.program.draws;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other programs' draws, read by their own structure. */
class DrawsTest {
    private static final Path FILES = Path.of("src/test/resources/files");
    private static final DrawsOptions USUAL = new DrawsOptions(DelimitedTable.DecimalMark.DETECT, List.of(), "", 0);
    private static final String SETTINGS =
            "# stan_version_major = 2\n# method = sample (Default)\n#   num_samples = 4\n#   num_warmup = 2\n#   save_warmup = true\n";
    private static final String HEADER = "lp__,accept_stat__,stepsize__,a\n";

    @TempDir
    Path folder;

    private static Draws read(String names) {
        return Draws.read(Arrays.stream(names.split(" ")).map(FILES::resolve).toList(), USUAL);
    }

    private Draws written(String text) throws IOException {
        return Draws.read(List.of(Files.writeString(folder.resolve("draws.csv"), text)), USUAL);
    }

    /** Four draws with the mean {@code centre}. */
    private static String rows(int centre) {
        return IntStream.of(-3, 1, -1, 3)
                .mapToObj(step -> "-1,1,0." + centre + "," + (centre + step) + "\n")
                .collect(Collectors.joining());
    }

    private static String run(int centre) {
        return SETTINGS + HEADER + "-9,1,2,100\n-9,1,1,100\n# Adaptation terminated\n# Step size = 1\n" + rows(centre)
                + "# \n#  Elapsed Time: 1 seconds (Warm-up)\n";
    }

    private static void assertShape(int chains, int length, Draws draws) {
        assertEquals(List.of(chains, length), List.of(draws.chains(), draws.length()));
    }

    private static double mean(Draws draws, String variable) {
        return Objects.requireNonNull(draws.summaries().get(variable)).mean();
    }

    @Test
    void joinedChainsAreToldApartAndEachLosesItsWarmup() throws IOException {
        for (String text : List.of(
                run(1) + run(3),
                run(1) + run(3).replace(HEADER, ""),
                HEADER + rows(1) + HEADER + rows(3),
                HEADER + rows(1) + rows(3))) {
            assertShape(2, 4, written(text));
            assertEquals(2, mean(written(text), "a"), 1e-12);
        }
    }

    @Test
    void ggmcmcsLongFormIsRead() {
        Draws draws = read("draws-long-or-weighted/long.csv");
        assertShape(2, 10, draws);
        assertEquals(List.of("a", "b"), List.copyOf(draws.summaries().keySet()));
        // The twenty values of a add up to 3.93.
        assertEquals(3.93 / 20, mean(draws, "a"), 1e-12);
    }

    /** Each table has the header and one draw's rows, in which @ is the chain and the draw, and # their digits. */
    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        .chain,.iteration,i,.variable,.value ~ @,NA,mu,1.#/@,1,b,2.#/@,2,b,3.# ~ mu b[1] b[2]
        .chain,.iteration,i,mu,b ~ @,1,1.#,2.#/@,2,1.#,3.# ~ mu b[1] b[2]
        chain,draw,school,k,mu,b ~ @,x,0,1.#,2.#/@,x,1,1.#,2.#/@,y,0,1.#,3.#/@,y,1,1.#,3.# ~ mu b[x] b[y]
        chain,draw,variable,value ~ @,mu,1.#/@,"b[1,1]",2.#/@,.log_weight,-#/@,"b[1,2]",3.# ~ mu b[1,1] b[1,2]
        Chain,Iteration,Parameter,value,ParameterOriginal ~ @,mu,1.#,x/@,b,2.#,y/@,c,3.#,z ~ mu b c
        """)
    void aLongTableGivesTheSummariesOfItsWideTwin(String header, String draw, String names) throws IOException {
        String wideHeader = "chain,draw,\"" + names.replace(" ", "\",\"") + "\"";
        assertEquals(
                List.copyOf(
                        written(table(wideHeader, "@,1.#,2.#,3.#")).summaries().entrySet()),
                List.copyOf(written(table(header, draw)).summaries().entrySet()));
    }

    /** Two chains of nine draws, in no order. */
    private static String table(String header, String draw) {
        return IntStream.range(0, 18)
                .map(i -> i * 7 % 18)
                .mapToObj(i -> draw.replace("@", (1 + i / 9) + "," + (1 + i % 9))
                        .replace("#", String.valueOf(10 + i * i % 19))
                        .replace('/', '\n'))
                .collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        chain,draw,variable,value/1,1,a,0.5/1,1,b,0.5/1,2,a,0.7 ~ has 1 draws of 'b', but 2 of 'a'
        chain,draw,a/1,1,0.5/1,1,0.6/1,2,0.7/1,2,0.1 ~ repeats line 2
        """)
    void missingOrRepeatedDrawsAreRefused(String table, String message) {
        InputException e = assertThrows(InputException.class, () -> written(table.replace('/', '\n')));
        assertTrue(e.getMessage().contains(message), e.getMessage());
    }

    @Test
    void weightsAreNoVariableAndAreSaidToBeIgnored() {
        Draws draws = read("draws-long-or-weighted/weighted.csv");
        assertEquals(List.of("a"), List.copyOf(draws.summaries().keySet()));
        assertTrue(draws.warnings(draws.summaries()).get(0).contains(".log_weight, which the summaries ignore"));
    }

    @Test
    void fixedParamHasNoWarmupWhateverItsSettingsSay() throws IOException {
        assertShape(1, 4, written(SETTINGS + "#   algorithm = fixed_param\n" + HEADER + rows(1)));
    }

    @Test
    void generatedQuantitiesAreAChainWithStansNames() throws IOException {
        assertEquals(2, mean(written("# method = generate_quantities\ng.1,g.2\n1,0\n3,0\n"), "g[1]"));
    }

    @Test
    void aRunThatWasCutShortIsQuestioned() throws IOException {
        Draws draws = written(run(1).replace("num_samples = 4", "num_samples = 1000"));
        assertTrue(draws.warnings(draws.summaries()).get(0).contains("has 4 draws, but its settings say 1000"));
    }

    @ParameterizedTest
    @CsvSource({"variational,20,ADVI", "pathfinder,30,Pathfinder", "laplace,20,Laplace"})
    void anApproximationIsNamedAndHasNoDiagnostics(String name, int length, String method) {
        Draws draws = read("stan-not-mcmc/" + name + ".csv");
        assertShape(1, length, draws);
        assertTrue(draws.warnings(draws.summaries()).get(0).contains(method));
        assertTrue(draws.summaries().values().stream()
                .allMatch(s -> Double.isNaN(s.rhat()) && Double.isNaN(s.essBulk()) && s.sd() > 0));
    }

    @Test
    void codaFilesAreReadInAnyOrder() {
        Draws draws = read(
                "draws-without-header/CODAchain1.txt draws-without-header/CODAindex.txt draws-without-header/CODAchain2.txt");
        assertShape(2, 8, draws);
        assertEquals(List.of("kappa", "omega"), List.copyOf(draws.summaries().keySet()));
        // The first eight lines of the two files add up to 2.3949 and -4.0046.
        assertEquals((2.3949 - 4.0046) / 16, mean(draws, "kappa"), 1e-12);
    }

    @Test
    void aTableWithoutAHeaderShowsItsChainsOrTakesNames() throws IOException {
        Path file = FILES.resolve("draws-without-header/bparameters.dat");
        assertShape(2, 12, Draws.read(List.of(file), USUAL));
        Draws named =
                Draws.read(List.of(file), new DrawsOptions(USUAL.decimal(), List.of("chain", "draw", "a", "b"), "", 6));
        assertShape(2, 6, named);
        assertEquals(List.of("a", "b"), List.copyOf(named.summaries().keySet()));
        assertEquals(1.5, mean(written("0.5 7\n2.5 8\n"), "V1"));
        assertEquals(1.5, mean(written(",0,1\n0,0.5,7\n1,2.5,8\n"), "V1"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        stan-not-mcmc/optimize.csv | optimiser, so it has no draws
        stan-not-mcmc/laplace.csv stan-not-mcmc/pathfinder.csv | expected draws of one method
        draws-as-json/draws.json | is JSON
        draws-without-header/CODAindex.txt | Give its chains' files too
        draws-without-header/CODAchain1.txt | Give its index file too
        """)
    void whatHasNoDrawsIsNamed(String names, String message) {
        InputException e = assertThrows(InputException.class, () -> read(names));
        assertTrue(e.getMessage().contains(message), e.getMessage());
    }
}
