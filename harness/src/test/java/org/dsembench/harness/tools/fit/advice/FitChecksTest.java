package org.dsembench.harness.tools.fit.advice;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.DataReader;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.prior.FactorSigns;
import org.dsembench.harness.study.RecordParts;
import org.dsembench.harness.tools.fit.estimates.Standardised;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitChecksTest {
    /** What any of the models below may use. */
    private static final Map<String, String> PARAMETERS = Map.of(
            "own", "{prior: 'normal(0, 5)', participants: {prior: 'half_normal(0, 1)'}}",
            "common", "{prior: 'normal(0, 1)'}",
            "zero", "{fixed: 0, participants: {prior: 'half_normal(0, 1)'}}",
            "daily", "{fixed: 0, timepoints: {prior: 'half_normal(0, 1)'}}");

    private static final int PEOPLE = 12;
    private static final int OCCASIONS = 30;

    @TempDir
    Path home;

    /** Changes a response, which is standard normal. */
    private interface Edit {
        double of(int person, int occasion, int indicator, double value);
    }

    /** A model from equations separated by semicolons. A name such as own1 or common2 declares a parameter of that kind. */
    private static Model model(String between, String within, String more) {
        String parameters = Pattern.compile("(own|common|zero|daily)\\d")
                .matcher(between + within + more)
                .results()
                .map(name -> "  " + name.group() + ": " + PARAMETERS.get(name.group(1)) + "\n")
                .distinct()
                .collect(Collectors.joining());
        String yaml = "parameters:\n" + parameters + "between:\n  - " + between.replace(";", "\n  -")
                + "\nwithin:\n  - " + within.replace(";", "\n  -") + "\n" + more;
        return Experiment.parse("m", "m.yaml", yaml).candidates(Map.of()).get(0).model();
    }

    private LabelledData data(Model model, int people, Edit edit) throws IOException {
        Random random = new Random(1);
        StringBuilder text = new StringBuilder("id,time,y1,y2,group,everyone\n");
        for (int person = 0; person < people; person++) {
            for (int t = 0; t < OCCASIONS; t++) {
                text.append("p%s,%s,%s,%s,%s,1\n"
                        .formatted(
                                person,
                                t,
                                edit.of(person, t, 0, random.nextGaussian()),
                                edit.of(person, t, 1, random.nextGaussian()),
                                person == 0 ? 1 : 0));
            }
        }
        Mapping mapping = Mapping.of("", List.of(), Map.of());
        return DataReader.read(mapping.read(Files.writeString(home.resolve("data.csv"), text)), mapping, model);
    }

    private String beforeSampling(Model model, Edit edit) throws IOException {
        return new FitChecks(model, new double[0], data(model, PEOPLE, edit), List.of())
                .beforeSampling().stream()
                        .map(warning ->
                                warning.severity() + " " + warning.topic().label())
                        .collect(Collectors.joining(", "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            y1 = own1            | y1 ~ normal(own2 * lag(y1), exp(own3))                                  | 30 | GRAVE
            y1 = own1            | y1 ~ normal(own2 * lag(y1), 1 / sqrt(exp(own3)))                        | 30 | GRAVE
            y1 = own1            | y1 ~ normal(own2 * lag(y1), exp(own3))                                  | 3  | DOUBT
            y1 = common1         | y1 ~ normal(own2 * lag(y1), exp(own3))                                  | 30 | DOUBT
            y1 = own1            | y1 ~ normal(own2 * lag(y1), 0.1 + exp(own3))                            | 30 | NOTE
            y1 = own1            | y1 ~ normal(own2 * lag(y1), exp(common1))                               | 30 | NOTE
            y1 = own1            | y1 ~ normal(eta, exp(common1)); eta ~ normal(own2 * lag(eta), exp(own3)) | 30 | DOUBT
            y1 = own1            | y1 ~ normal(eta, 1); eta ~ normal(own2 * lag(eta), exp(own3))           | 30 | NOTE
            y1 = own1; y2 = own2 | y1 ~ normal(own3 * lag(y2), exp(own4)); y2 ~ normal(0, exp(own5))       | 30 | GRAVE
            y1 = own1; y2 = own2 | y1 ~ normal(0, exp(own4)); y2 ~ normal(0, exp(own4))                    | 30 | NOTE
            """)
    void aConstantPersonStopsOnlyAModelWhoseLikelihoodHasNoBound(
            String between, String within, int answers, String severity) throws IOException {
        Edit constant = (person, t, u, value) -> person > 0 ? value : t >= answers ? Double.NaN : u == 0 ? 1 : value;

        assertEquals(severity + " constant people", beforeSampling(model(between, within, ""), constant));
    }

    @Test
    void outliersAreJudgedWithinThePerson() throws IOException {
        Model model = model("y1 = own1", "y1 ~ normal(0, exp(own2))", "");

        assertEquals(
                "DOUBT outliers",
                beforeSampling(model, (person, t, u, y) -> 3.0 * person - 16 + (person == 2 && t == 4 ? 15 : y)));
        assertEquals(
                "", beforeSampling(model, (person, t, u, y) -> person == 2 ? 10 * y : y), "one person who varies more");
        assertEquals(
                "",
                beforeSampling(model, (person, t, u, y) -> t % 15 == 0 ? 2 + Math.rint(Math.abs(y)) : 1),
                "an item at its floor");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            12 | y1 = own1 + zero1 + daily1 + common1 * group | tau_own1 tau_zero1
            1  | y1 = common1 + common2 * everyone + common3 * (1 - group) + daily1 | common1 common2; common3
            """)
    void onlyParametersThatCanMoveFreelyAreUnidentified(int people, String between, String expected)
            throws IOException {
        String covariates = Stream.of("group", "everyone")
                .filter(between::contains)
                .map(name -> name + ": {level: participants}")
                .collect(Collectors.joining(", "));
        Model model = model(between, "y1 ~ normal(0, exp(common9))", "covariates: {" + covariates + "}");

        assertEquals(
                expected,
                unidentified(model, data(model, people, (person, t, u, y) -> y).data()));
    }

    /** The parameters of each move, found at arbitrary points. */
    private static String unidentified(Model model, Dataset data) {
        Random random = new Random(1);
        List<Point> points = Stream.generate(() -> Point.filled(model, data.participants(), OCCASIONS, 0))
                .limit(9)
                .toList();
        points.forEach(point -> Arrays.setAll(point.parameters(), k -> random.nextDouble(0.3, 1)));
        return Identification.warnings(model, data, points, 0).stream()
                .map(warning -> String.join(" ", new TreeSet<>(warning.parameters())))
                .sorted()
                .collect(Collectors.joining("; "));
    }

    private static double[][] normalChains(long seed) {
        Random random = new Random(seed);
        return Stream.generate(() ->
                        DoubleStream.generate(random::nextGaussian).limit(2000).toArray())
                .limit(4)
                .toArray(double[][]::new);
    }

    private static Map<String, Summary> summaries(Map<String, double[][]> draws) {
        return draws.entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, entry -> Summary.of(entry.getValue())));
    }

    @ParameterizedTest
    @CsvSource({"0, 0, 30, ''", "2, 15, 30, DOUBT", "150, 1, 30, ''", "12, 1, 30, ''", "2, 15, 5, NOTE"})
    void aTailIsQuestionedOnlyIfItsVisitsAreFew(int visits, int length, int people, String expected)
            throws IOException {
        double[][] chains = normalChains(1);
        for (int visit = 0; visit < visits; visit++) {
            int from = 50 * (visit / 4);
            Arrays.fill(chains[visit % 4], from, from + length, 9);
        }
        Map<String, double[][]> draws = Map.of("own1", chains);
        Model model = model("y1 = own1", "y1 ~ normal(0, 1)", "");

        List<Warning> warnings = RareTails.warnings(
                model, data(model, people, (person, t, u, y) -> y).data(), draws, summaries(draws), false);

        assertEquals(
                expected,
                warnings.stream().map(warning -> warning.severity().name()).collect(Collectors.joining()));
    }

    @Test
    void aLikelihoodThatIsFlatInOnlyPartOfThePosteriorIsIdentified() throws IOException {
        Model model = model("y1 = 0", "y1 ~ normal(eta, exp(common1)); eta ~ normal(0.5 * lag(eta), 1)", "");
        List<Point> points = DoubleStream.of(0, -30, -35, -40)
                .mapToObj(logSd -> new Point(new double[] {logSd}, new double[0][], new double[0][]))
                .toList();

        assertEquals(
                List.of(),
                Identification.warnings(
                        model, data(model, PEOPLE, (person, t, u, y) -> y).data(), points, 0));
    }

    @Test
    void chainsOfOppositeSignsAndARidgeAreToldApart() {
        double[][] loading = normalChains(1);
        double[][] drifting = normalChains(2);
        double[][] following = normalChains(3);
        for (int chain = 0; chain < 4; chain++) {
            for (int t = 0; t < 2000; t++) {
                loading[chain][t] += chain == 0 ? -6 : 6;
                drifting[chain][t] += t / 50.0;
                following[chain][t] -= drifting[chain][t];
            }
        }
        Map<String, double[][]> draws =
                Map.of("loading", loading, "a", drifting, "b", following, "sound", normalChains(4));

        assertEquals(
                Map.of("sign", Set.of("loading"), "trade-off", Set.of("a", "b")),
                new PoorMixing(draws, summaries(draws), Set.of("loading"))
                        .warnings().stream()
                                .collect(Collectors.toMap(
                                        warning -> warning.topic().label(), Warning::parameters)));
    }

    @ParameterizedTest
    @CsvSource({
        "5, 0.3, where its prior expects",
        "5, 0.01, ''",
        "2, 0.5, ''",
        "9.9, 0.1, bound of 10",
        "-0.01, 0.01, ''"
    })
    void aPriorIsBlamedOnlyIfItMovesTheEstimate(double mean, double sd, String expected) {
        Model model = model("y1 = common1", "y1 ~ normal(0, 1)", "")
                .withParameters(List.of(new Parameter("common1", new Prior.Normal(0, 1, -10, 10))));

        String text =
                PriorConflict.warnings(
                                model, Map.of("common1", RecordParts.summary(mean, sd, 0, 0, 0, 0, 1, 1000, 1000)))
                        .stream()
                        .map(Warning::text)
                        .collect(Collectors.joining());

        assertTrue(expected.isEmpty() ? text.isEmpty() : text.contains(expected), text);
    }

    @ParameterizedTest
    @CsvSource({"binary, 3, ESS, true", "normal, 3, ESS, false", "binary, 0, ESS, false", "binary, 3, PRIOR, false"})
    void anExplosiveLatentResponseIsBlamedOnlyForPoorMixing(String type, int explosive, Topic topic, boolean blamed)
            throws IOException {
        Model model = model("y1 = own1", "y1 ~ normal(own2 * lag(y1), 1)", "responses: {y1: {type: " + type + "}}");
        FitChecks checks =
                new FitChecks(model, new double[0], data(model, PEOPLE, (person, t, u, y) -> y > 0 ? 1 : 0), List.of());
        Standardised paths = new Standardised(Map.of(), 1000, explosive);

        assertEquals(
                blamed,
                checks.explosionNote(paths, List.of(Warning.doubt(topic, ""))).isPresent());
    }

    @Test
    void thresholdsHideNoOtherFault() throws IOException {
        Model model = model(
                "y1 = zero1; y2 = common1 + common2",
                "y1 ~ normal(0, 1); y2 ~ normal(0, 1)",
                "responses: {y1: {type: ordinal, categories: 3, thresholds: {prior: 'normal(0, 1)'}}}");
        Edit farOff = (person, t, u, y) -> u == 0 ? 1 + t % 3 : 60 + y;
        Summary far = RecordParts.summary(5, 0.3, 0, 0, 0, 0, 1, 1000, 1000);

        assertEquals("DOUBT scale", beforeSampling(model, farOff));
        assertEquals(
                "common1 common2",
                unidentified(model, data(model, PEOPLE, farOff).data()));
        assertEquals(
                Set.of("threshold_y1[2]"),
                PriorConflict.warnings(model, Map.of("threshold_y1[2]", far))
                        .get(0)
                        .parameters());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"half_normal(0, 5000) | ''", "on_variance(flat) | ''", "gamma(20, 1) | DOUBT scale"})
    void aDiffusePriorIsNotOnTheWrongScale(String prior, String expected) throws IOException {
        String yaml = "parameters:\n  sigma: {prior: '" + prior + "'}\nwithin:\n  - y1 ~ normal(0, sigma)";

        assertEquals(
                expected,
                beforeSampling(
                        Experiment.parse("m", "m.yaml", yaml)
                                .candidates(Map.of())
                                .get(0)
                                .model(),
                        (person, t, u, y) -> y));
    }

    @Test
    void aSignThatFlipsNowAndThenIsNamedToo() {
        double[][] loading = normalChains(1);
        for (int chain = 0; chain < 4; chain++) {
            for (int t = 0; t < 2000; t++) {
                loading[chain][t] += chain < 2 && t > 1500 ? -6 : 6;
            }
        }
        Map<String, double[][]> draws = Map.of("loading", loading);

        assertEquals("sign", Warning.topics(new PoorMixing(draws, summaries(draws), Set.of("loading")).warnings()));
    }

    @ParameterizedTest
    @CsvSource({"lambda, sign", "log_sigma, separate modes", "phi, separate modes"})
    void onlyALoadingIsSaidToHaveAnOpenSign(String parameter, String topics) {
        Model model =
                Experiment.parse("m", "m.yaml", """
                parameters:
                  lambda, log_sigma, phi: {prior: "normal(0, 1)"}
                within:
                  - y1 ~ normal(lambda * eta, exp(log_sigma))
                  - eta ~ normal(phi * lag(eta), 1)
                """).candidates(Map.of()).get(0).model();
        double[][] chains = normalChains(1);
        for (int chain = 0; chain < chains.length; chain++) {
            int mode = chain == 0 ? -6 : 6;
            chains[chain] =
                    Arrays.stream(chains[chain]).map(draw -> draw + mode).toArray();
        }
        Map<String, double[][]> draws = Map.of(parameter, chains);

        assertEquals(
                topics,
                Warning.topics(new PoorMixing(draws, summaries(draws), FactorSigns.loadings(model)).warnings()));
    }
}
