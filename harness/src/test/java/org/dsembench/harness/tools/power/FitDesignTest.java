package org.dsembench.harness.tools.power;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.dsembench.harness.dataset.time.DayLayout;
import org.dsembench.harness.model.descriptor.Descriptors;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.model.Dataset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A study's data resemble its pilot's. The pilots are made here, without the program's generator. */
class FitDesignTest {
    private static final String TWO_ITEMS = """
            design: {N: 2, T: 2}
            parameters: {phi: {truth: 0.3}}
            within: y[u] ~ normal(phi * lag(y[u]), 1) for u in 1:2
            """;

    private static final int PEOPLE = 200;
    private static final int BEEPS = 5;
    private static final int OCCASIONS = 50;

    @TempDir
    Path folder;

    private final Random random = new Random(1);

    /** The cells of a row after its id, day and beep, or nothing for no row. */
    private interface Row {
        Optional<String> cells(int person, int prompt);
    }

    private String study(String descriptor, String columns, Row row) throws IOException {
        StringBuilder file = new StringBuilder("id,day,beep," + columns + "\n");
        for (int person = 0; person < PEOPLE; person++) {
            for (int t = 0; t < 2 * OCCASIONS; t++) {
                String place = (person + 1) + "," + (t / BEEPS + 1) + "," + (t % BEEPS + 1) + ",";
                row.cells(person, t)
                        .ifPresent(cells -> file.append(place).append(cells).append('\n'));
            }
        }
        Scenario fitted = Descriptors.scenario(descriptor);
        FitDesign design = Pilots.design(fitted, Files.writeString(folder.resolve("data.csv"), file), folder);
        PowerDescriptor.Written written = Pilots.study(fitted, fitted.truths(), design);
        assertEquals(Optional.empty(), written.obstacle(), written.text());
        return written.text();
    }

    private String response(double missing) {
        return random.nextDouble() < missing ? "NA" : String.valueOf(random.nextGaussian());
    }

    private Optional<String> answers(boolean asked, double firstMissing, double secondMissing) {
        return asked ? Optional.of(response(firstMissing) + "," + response(secondMissing)) : Optional.empty();
    }

    private static Map<String, Double> factors(String study) {
        return Descriptors.scenario(study).condition().factors();
    }

    private interface Measure {
        double at(int person, int occasion);
    }

    private static double[] all(Dataset data, int occasions, Measure measure) {
        return IntStream.range(0, data.participants() * occasions)
                .mapToDouble(cell -> measure.at(cell / occasions, cell % occasions))
                .toArray();
    }

    private static double share(Dataset data, int occasions, Measure flag) {
        return StatUtils.mean(all(data, occasions, flag));
    }

    @Test
    void gapsAtRandomBecomeTheFactorsThatMadeThem() throws IOException {
        Map<String, Double> factors = factors(study(
                TWO_ITEMS, "y1,y2", (i, t) -> answers(t < OCCASIONS && random.nextDouble() > 0.2, 0.3, 0.3)));
        assertEquals(
                List.of("N", "T", "beeps", "missing_items", "missing").stream()
                        .sorted()
                        .toList(),
                factors.keySet().stream().sorted().toList());
        assertEquals(List.of(200.0, 50.0, 5.0), List.of(factors.get("N"), factors.get("T"), factors.get("beeps")));
        assertEquals(0.2, factors.getOrDefault("missing", 0.0), 0.02);
        assertEquals(0.3, factors.getOrDefault("missing_items", 0.0), 0.02);
    }

    @Test
    void theStepsOfANightAreNotMissingData() throws IOException {
        String study = study(TWO_ITEMS + "data: {night: 4}\n", "y1,y2", (i, t) -> answers(t < OCCASIONS, 0, 0));
        assertEquals(Map.of("N", 200.0, "T", 50.0, "beeps", 5.0, "night", 4.0), factors(study));
        assertTrue(Descriptors.scenario(study).simulation().days().needsColumns());
    }

    @Test
    void periodsWithoutDaysKeepTheirBreaks() throws IOException {
        String study = study(
                TWO_ITEMS + "data: {time: row-order, period: day}\n", "y1,y2", (i, t) -> answers(t < OCCASIONS, 0, 0));
        assertEquals(Map.of("N", 200.0, "T", 50.0, "beeps", 5.0), factors(study));
    }

    @Test
    void aLateEnrolmentIsNotMissingData() throws IOException {
        String study = study(TWO_ITEMS, "y1,y2", (i, t) -> answers(t >= 5 * (i % 4) && t < 5 * (i % 4) + 50, 0, 0));
        assertEquals(Map.of("N", 200.0, "T", 50.0, "beeps", 5.0), factors(study));
    }

    @Test
    void seriesKeepTheirLengthsAndItemsTheirOwnShares() throws IOException {
        String study = study(TWO_ITEMS, "y1,y2", (i, t) -> answers(t < (i % 5 < 2 ? 20 : OCCASIONS), 0, 0.4));
        Dataset data = Pilots.simulate(study.replace("[200, 100, 400]", "1000"), 2);
        assertEquals(OCCASIONS, data.occasions());
        assertEquals(
                List.of(20, 50),
                IntStream.range(0, 1000)
                        .map(data::length)
                        .distinct()
                        .sorted()
                        .boxed()
                        .toList());
        assertEquals(0.4, share(data, 1, (i, t) -> data.length(i) == 20 ? 1 : 0), 0.05);
        assertEquals(0, share(data, 20, (i, t) -> Double.isNaN(data.response(i, t, 0)) ? 1 : 0));
        assertEquals(0.4, share(data, 20, (i, t) -> Double.isNaN(data.response(i, t, 1)) ? 1 : 0), 0.02);
    }

    /** A chain that skips with the chances 0.7 after a skip and 0.15 otherwise skips a third, and 0.567 of pairs are whole. */
    @Test
    void gapsThatComeInRunsLeaveAsManySuccessiveAnswers() throws IOException {
        boolean[] skipped = {false};
        Dataset data = Pilots.simulate(
                study(TWO_ITEMS, "y1,y2", (i, t) -> {
                    skipped[0] = random.nextDouble() < (skipped[0] ? 0.7 : 0.15);
                    return answers(t < OCCASIONS && !skipped[0], 0, 0);
                }),
                3);
        assertEquals(2 / 3.0, share(data, OCCASIONS, (i, t) -> data.responsesAt(i, t) / 2.0), 0.035);
        assertEquals(
                0.567,
                share(data, OCCASIONS - 1, (i, t) -> data.responsesAt(i, t) * data.responsesAt(i, t + 1) / 4.0),
                0.035);
    }

    /** Every fit stores its design, so even the oddest data must have one that can be simulated. */
    @Test
    @Tag("slow")
    void tinyAndRaggedDataHaveADesignThatRuns() {
        Scenario fitted = Descriptors.scenario("""
                design: {N: 2, T: 2}
                covariates:
                  g: {level: participants}
                  s: {level: timepoints}
                  x, z: {level: within, known: true}
                parameters: {b: {prior: "normal(0, 1)", truth: 0.1}}
                within: y[u] ~ normal(b * (g + s + x + z), 1) for u in 1:2
                """);
        for (int trial = 0; trial < 60; trial++) {
            int people = 1 + random.nextInt(4);
            int occasions = 1 + random.nextInt(12);
            double missing = 0.9 * random.nextDouble();
            double[][] responses = new double[2][people * occasions];
            for (double[] column : responses) {
                Arrays.setAll(column, cell -> cell > 0 && random.nextDouble() < missing ? Double.NaN : 1);
            }
            double[][] covariates = new double[4][];
            Arrays.setAll(covariates, c -> {
                double[] values = random.ints((long) people * occasions, 0, 1 + random.nextInt(4))
                        .asDoubleStream()
                        .toArray();
                return IntStream.range(0, values.length)
                        .mapToDouble(cell -> values[c == 0 ? cell / occasions : c == 1 ? cell % occasions : cell])
                        .toArray();
            });
            BitSet breaks = new BitSet();
            breaks.set(occasions / 2, random.nextBoolean());
            FitDesign design = FitDesign.of(
                    fitted.model(),
                    new Dataset(people, occasions, responses, covariates, breaks),
                    Optional.of(new DayLayout(1 + random.nextInt(3), 1)).filter(unused -> random.nextBoolean()),
                    fitted.model().givenCovariates());
            PowerDescriptor.Written written = Pilots.study(fitted, fitted.truths(), design);
            assertEquals(Optional.empty(), written.obstacle(), written.text());
        }
    }

    /** Means, SDs, correlations at the lags 1 and 21, and the correlation with the column before. */
    private static List<Double> moments(Dataset data, Measure x, Measure before) {
        List<Double> moments = new ArrayList<>();
        double[] values = all(data, OCCASIONS, x);
        moments.add(StatUtils.mean(values));
        moments.add(Math.sqrt(StatUtils.variance(values)));
        PearsonsCorrelation pearson = new PearsonsCorrelation();
        for (int lag : List.of(1, 21)) {
            moments.add(pearson.correlation(
                    all(data, OCCASIONS - lag, x), all(data, OCCASIONS - lag, (i, t) -> x.at(i, t + lag))));
        }
        moments.add(pearson.correlation(values, all(data, OCCASIONS, before)));
        return moments;
    }

    @Test
    @Tag("slow")
    void knownCovariatesKeepTheirMomentsAndPatterns() throws IOException {
        String columns = "g1,g2,age,stress,event,sleep,evening,phase,days";
        double[][][] x = new double[9][PEOPLE][OCCASIONS];
        DoubleSupplier normal = random::nextGaussian;
        for (int i = 0; i < PEOPLE; i++) {
            double age = 4 + (i % 3 == 1 ? 1 : 0) + normal.getAsDouble();
            double level = normal.getAsDouble();
            double proneness = 0.05 + 0.5 * random.nextDouble();
            double state = normal.getAsDouble();
            for (int t = 0; t < OCCASIONS; t++) {
                state = 0.6 * state + 0.8 * normal.getAsDouble();
                x[0][i][t] = i % 3 == 0 ? 1 : 0;
                x[1][i][t] = i % 3 == 1 ? 1 : 0;
                x[2][i][t] = age;
                x[3][i][t] = 3 + 0.7 * level + state;
                x[4][i][t] =
                        t > 0 && random.nextDouble() < 0.3 ? x[4][i][t - 1] : random.nextDouble() < proneness ? 2 : 1;
                x[5][i][t] = t % BEEPS > 0 ? x[5][i][t - 1] : 7 + normal.getAsDouble();
                x[6][i][t] = t % BEEPS == 4 ? 1 : 0;
                x[7][i][t] = t < 20 ? -0.5 : 0.5;
                x[8][i][t] = t / 25.0;
            }
        }
        String study = study(
                """
                design: {N: 2, T: 2}
                covariates:
                  g[1:2], age: {level: participants}
                  stress, event, sleep, evening: {level: within, known: true}
                  phase, days: {level: timepoints}
                parameters: {b: {truth: 0.1}}
                within: y1 ~ normal(b * (g1 + g2 + age + stress + event + sleep + evening + phase + days), 1)
                """,
                "y1," + columns,
                (i, t) -> Optional.of(t)
                        .filter(prompt -> prompt < OCCASIONS)
                        .map(prompt -> IntStream.range(0, 9)
                                .mapToObj(c -> "," + x[c][i][t])
                                .reduce(response(0), String::concat)));
        Dataset pilot = Dataset.byPerson(OCCASIONS, new double[1][PEOPLE][0], x, new BitSet());
        Dataset data = Pilots.simulate(study.replace("[200, 100, 400]", "1000"), 4);
        for (int column = 0; column < 9; column++) {
            int c = column;
            int before = Math.max(0, c - 1);
            List<Double> expected =
                    moments(pilot, (i, t) -> pilot.covariate(i, t, c), (i, t) -> pilot.covariate(i, t, before));
            List<Double> actual =
                    moments(data, (i, t) -> data.covariate(i, t, c), (i, t) -> data.covariate(i, t, before));
            for (int k = 0; k < expected.size(); k++) {
                // A person-level figure from 1,000 people has a standard error of about 0.03 SDs.
                assertEquals(
                        expected.get(k),
                        actual.get(k),
                        k == 4 ? 0.15 : 0.1 * (k < 2 ? expected.get(1) : 1),
                        columns.split(",", -1)[c] + " " + k);
            }
        }
        assertEquals(0, share(data, 1, (i, t) -> data.covariate(i, 0, 0) * data.covariate(i, 0, 1)));
        assertEquals(0, share(data, 4, (i, t) -> Math.abs(data.covariate(i, t, 5) - data.covariate(i, t + 1, 5))));
        assertTrue(study.contains("cycle(t, 0, 0, 0, 0, 1)") && study.contains("if(t <= T * 20 / 50, -0.5, 0.5)"));
    }
}
