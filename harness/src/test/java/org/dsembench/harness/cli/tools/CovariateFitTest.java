package org.dsembench.harness.cli.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.Stream;
import org.dsembench.harness.audit.Diary;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.report.page.Outputs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fits of diaries with a covariate that varies within people. The data come from code that shares none with ours. */
class CovariateFitTest {
    private static final String MODEL = """
            covariates:
              x: {level: within}
            parameters:
              mu: {participants: true}
              phi, b, c, sigma: {}
            between: [y1 = mu]
            within:
              - y1 ~ normal(phi * lag(y1) + b * x + c * lag(x), sigma)
            """;

    private static final String LAGGED_ONLY = MODEL.replace("b * x + ", "").replace("b, c", "c");
    private static final String DAYS = "data: {day: day, beep: beep, night: break}\n";
    private static final String SIMULATED = MODEL.replace("within}", "within, simulate: \"normal(0, 1)\"}");

    private static final String KNOWN = MODEL.replace("within}", "within, known: true}")
            .replace(" + c * lag(x)", "")
            .replace("b, c", "b");

    @TempDir
    Path folder;

    private Result fit(String descriptor, String data, Object... options) throws IOException {
        return Result.of(Stream.concat(
                        Stream.of(
                                "fit",
                                Files.writeString(folder.resolve("model.yaml"), descriptor),
                                Files.writeString(folder.resolve("data.csv"), data),
                                "--out",
                                folder.resolve("fit"),
                                "--threads",
                                1),
                        Stream.of(options))
                .toArray());
    }

    private Result assertRecovers(String descriptor, String data, Map<String, Double> truths) throws IOException {
        Result result = fit(descriptor, data, "--chains", 2, "--draws", 400).expect(0);
        List<Map<String, String>> rows = Outputs.csv(folder.resolve("fit/summary.csv"));
        truths.forEach((name, truth) -> {
            Map<String, String> row = rows.stream()
                    .filter(candidate -> name.equals(candidate.get("variable")))
                    .findFirst()
                    .orElseThrow();
            assertEquals(truth, Double.parseDouble(row.get("mean")), 3 * Double.parseDouble(row.get("sd")), name);
        });
        return result;
    }

    /** Twelve people on ten occasions, with x as a function of the person and the occasion. */
    private static String table(IntBinaryOperator x) {
        Random random = new Random(1);
        StringBuilder csv = new StringBuilder("id,time,y1,x\n");
        for (int person = 0; person < 12; person++) {
            for (int t = 0; t < 10; t++) {
                csv.append(String.format(
                        Locale.ROOT, "%d,%d,%.3f,%d\n", person, t, random.nextGaussian(), x.applyAsInt(person, t)));
            }
        }
        return csv.toString();
    }

    private static String ratings(double traitSd) {
        return new Diary()
                .size(30, 4, 5)
                .covariate(Diary.Covariate.RATING, traitSd, 0)
                .csv(1);
    }

    @Test
    void aListOfColumnsAndADivisorAreForTheResponsesAlone() throws IOException {
        String data = ratings(1).replace("y1,x", "mood,stress");
        fit(MODEL + DAYS, data, "--columns", "mood,x=stress", "--divide", 10, "--dry-run")
                .expect(0, "y1 = 'mood' / 10, x = 'stress'.", "x is modelled");
        fit(MODEL + DAYS, data, "--columns", "mood,x=stress", "--divide", "x=2", "--fill", "nearest", "--dry-run")
                .expect(0, "y1 = 'mood', x = 'stress' / 2.", "--fill does not apply");
    }

    @Test
    void aCovariateThatDoesNotFluctuateIsRefusedWithItsRightDeclaration() throws IOException {
        fit(MODEL, table((person, t) -> person), "--dry-run").expect(2, "'level: participants'");
        fit(MODEL, table((person, t) -> t % 7), "--dry-run").expect(2, "'level: timepoints'");
        String phases = table((person, t) -> t > 2 + person % 4 ? 1 : 0);
        fit(MODEL, phases, "--dry-run").expect(2, "never falls", "'known: true'");
        fit(MODEL.replace("within}", "within, known: true}"), phases, "--dry-run")
                .expect(0);
    }

    @Test
    void aCovariateThatIsKnownOnlyByDefaultAsksIfPeoplesMeansDiffer() throws IOException {
        fit(SIMULATED + DAYS, ratings(0), "--dry-run").expect(0);
        fit(SIMULATED + DAYS, ratings(1), "--dry-run").expect(2, "line 2", "'known: false'", "'known: true'");
        for (boolean known : new boolean[] {true, false}) {
            Result result = fit(
                    SIMULATED.replace("simulate", "known: " + known + ", simulate") + DAYS, ratings(1), "--dry-run");
            assertEquals(!known, result.expect(0).out().contains("x is modelled"));
        }
    }

    @Test
    void aGapInAKnownCovariateIsNotSentToTheNearestValue() throws IOException {
        String gap = table((person, t) -> t % 3).replaceFirst("(?m)^(0,4,.*),1$", "$1,");
        Result refusal = fit(SIMULATED, gap, "--dry-run").expect(2, "'known: false'");
        assertFalse(refusal.err().contains("nearest"), refusal.err());
    }

    /** People's means of x are all 4, so it needs no centring. */
    private static Diary dailyRatings(Diary.Covariate kind) {
        return new Diary()
                .size(40, 10, 5)
                .covariate(kind, 0, 0.3)
                .dailyCovariate()
                .missing(0.2, 0);
    }

    @Test
    void aDailyValueThatIsCopiedOntoEachBeepIsNotModelledAsIfMeasuredThere() throws IOException {
        for (Diary.Covariate kind : List.of(Diary.Covariate.RATING, Diary.Covariate.EVENT)) {
            String data = dailyRatings(kind).csv(1);
            fit(MODEL + DAYS, data, "--dry-run").expect(2, "covariate x never changes", "known: true", "b_first * x");
            fit(MODEL + DAYS.replace("break", "5"), data, "--dry-run").expect(2, "runs of 9 occasions");
            fit(MODEL, data, "--time", "sent", "--step", "160min", "--night", 5, "--dry-run")
                    .expect(2, "runs of 9 occasions");
            String mistyped = data.replaceFirst("(?m)^(P1,\\d+,3,.*),\\d$", "$1,9");
            fit(MODEL + DAYS, mistyped, "--dry-run").expect(2, "runs of 5 occasions");
        }
    }

    @Test
    void aCovariateThatSeldomChangesButAtAnyBeepIsModelled() throws IOException {
        for (int seed = 0; seed < 10; seed++) {
            String data = new Diary()
                    .size(5 + 10 * seed, 10, 2 + seed % 5)
                    .covariate(Diary.Covariate.EVENT, 1, 0.9)
                    .missing(0.3, 0)
                    .csv(seed);
            fit(MODEL + DAYS, data, "--dry-run").expect(0, "x is modelled");
        }
    }

    @Test
    void aDailyResponseIsSentToOneOccasionADay() throws IOException {
        String data = dailyRatings(Diary.Covariate.CONTINUOUS).csv(1);
        String alone = KNOWN.substring(KNOWN.indexOf("parameters"))
                .replace(" + b * x", "")
                .replace("b, ", "");
        fit(alone + DAYS, data, "--columns", "x", "--dry-run").expect(2, "response y1 never changes", "--repeats mean");
        assertRecovers(alone + "data: {columns: x, time: day, repeats: mean}", data, Map.of("phi", 0.3, "mu", 4.0));
    }

    @Test
    void aKnownDailyCovariateHasItsDaysValueOnMissedBeeps() throws IOException {
        String complete = dailyRatings(Diary.Covariate.RATING).missing(0, 0).csv(1);
        String secondBeep = "(?m)^(P\\d+,\\d+,2,[^,]*),[^,]*(,\\d)\n";
        assertEquals(
                checksum(complete.replaceAll(secondBeep, "$1,$2\n")), checksum(complete.replaceAll(secondBeep, "")));

        String unratedDay = complete.replaceAll("(?m)^(P2,3,.*,)\\d$", "$1");
        fit(KNOWN + DAYS, unratedDay, "--dry-run").expect(2, "day 3 beep 1", "--where 'x!=NA'");
        fit(KNOWN + DAYS, unratedDay, "--where", "x!=NA", "--dry-run").expect(0);
    }

    private String checksum(String data) throws IOException {
        return fit(KNOWN + DAYS, data, "--dry-run")
                .expect(0)
                .out()
                .lines()
                .filter(line -> line.startsWith("Checksum"))
                .findFirst()
                .orElseThrow();
    }

    @Tag("slow")
    @Test
    void aKnownDailyCovariateRecoversItsEffectThroughMissedBeeps() throws IOException {
        String data = dailyRatings(Diary.Covariate.RATING)
                .autoregression(0.4, 0)
                .effects(-1, 0)
                .csv(1);
        String advised = KNOWN.replace("b, sigma", "b, sigma, b_first, sd_first")
                + "initial:\n  - y1 ~ normal(b_first * x, sd_first)\nrestart: initial\n";
        assertRecovers(
                advised + DAYS.replace("}", ", subtract: x=4}"), data, Map.of("phi", 0.4, "b", -1.0, "sigma", 1.0));
    }

    @Test
    void aLatentVariableWithAColumnOfItsNameStopsTheFit() throws IOException {
        String latent =
                LAGGED_ONLY.replace("covariates:\n  x: {level: within}\n", "").replace("c, sigma", "c, ar, s, sigma")
                        + "  - x ~ normal(ar * lag(x), s)\n" + DAYS;
        fit(latent, ratings(1), "--dry-run").expect(2, "x as a latent variable", "'x = mu_x' under 'between'");
        Path files = Files.createDirectory(folder.resolve("files"));
        Files.writeString(files.resolve("diary.csv"), ratings(1));
        Result.of("run", folder.resolve("model.yaml"), "--data", files, "--out", folder.resolve("study"))
                .expect(2, "x as a latent variable");
        String mended = latent.replace("y1 = mu", "y1 = mu, x = mu_x").replace("  mu:", "  mu, mu_x:");
        fit(mended, ratings(1), "--dry-run").expect(0, "x = 'x'");
        // A column that is read for an indicator may have the name of the variable that it measures.
        fit(latent, ratings(1), "--columns", "x", "--dry-run").expect(0, "y1 = 'x'");
    }

    @Test
    @Tag("slow")
    void aTraitOfTheCovariateIsNotTakenForAnEffectWithinPeople() throws IOException {
        String data = new Diary()
                .size(200, 14, 1)
                .autoregression(0.3, 0)
                .covariate(Diary.Covariate.CONTINUOUS, 2, 0)
                .csv(2);
        Result result = assertRecovers(
                MODEL + "data: {time: day}",
                data,
                Map.of("phi", 0.3, "b", 0.0, "c", 0.0, "mu", 3.0, "cor_mu_latent_mean_x", 0.5));
        assertTrue(result.out().lastIndexOf("ar_x") > result.out().indexOf("Models of the covariates"), result.out());
        assertEquals(
                List.of("mu", "phi", "b", "c", "sigma"),
                Outputs.csv(folder.resolve("fit/tables/means.csv")).stream()
                        .map(row -> row.get("variable"))
                        .toList());
    }

    @Test
    @Tag("slow")
    void missedBeepsAndNightsHideNothingOfAnEventsLaggedEffectOnAnyScale() throws IOException {
        String data = new Diary()
                .size(80, 10, 5)
                .covariate(Diary.Covariate.EVENT, 1, 0.2)
                .effects(0.5, 0.8)
                .missing(0.3, 0.1)
                .scale(500, 100)
                .csv(3);
        assertRecovers(MODEL + DAYS, data, Map.of("phi", 0.5, "b", 50.0, "c", 80.0, "sigma", 100.0));
    }

    /** A VAR(1) whose innovations correlate at 0.6, seen on three successive occasions a day. */
    @Test
    @Tag("slow")
    void aCovariateMayRespondToTheEarlierResponseAndShareItsInnovations() throws IOException {
        Random random = new Random(4);
        StringBuilder csv = new StringBuilder("id,day,beep,y1,x\n");
        for (int person = 0; person < 100; person++) {
            double meanOfY = random.nextGaussian();
            double meanOfX = 4 + random.nextGaussian();
            double y = 0;
            double x = 0;
            for (int step = -50; step < 200; step++) {
                double shared = random.nextGaussian();
                double nextX = 0.3 * x + 0.4 * y + 0.6 * shared + 0.8 * random.nextGaussian();
                y = 0.5 * y + shared;
                x = nextX;
                if (step >= 0 && step % 20 < 3 && random.nextDouble() > 0.2) {
                    csv.append(String.format(
                            Locale.ROOT,
                            "%d,%d,%d,%.3f,%.3f\n",
                            person,
                            step / 20,
                            step % 20 + 1,
                            meanOfY + y,
                            meanOfX + x));
                }
            }
        }
        // Given y, x depends on the earlier y by 0.4 − 0.6 · 0.5.
        assertRecovers(
                LAGGED_ONLY + DAYS, csv.toString(), Map.of("phi", 0.5, "c", 0.0, "x_on_y1", 0.6, "x_on_lag_y1", 0.1));
    }
}
