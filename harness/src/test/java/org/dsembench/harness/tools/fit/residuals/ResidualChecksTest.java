package org.dsembench.harness.tools.fit.residuals;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.audit.Diary;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The quick part of {@link ResidualBenchmark}. */
class ResidualChecksTest {
    private static final String AR = DiaryCases.named("diary").descriptor();

    @TempDir
    Path scratch;

    static Stream<String> faults() {
        return DiaryCases.FAULTY.stream().map(DiaryCase::name);
    }

    private List<Warning> warnings(DiaryCase study, long seed) {
        return study.fit(scratch, seed).checks().warnings();
    }

    /** Each fault is named in about nine datasets of ten or more, and a right model fails in two of a hundred. */
    @Tag("slow")
    @ParameterizedTest
    @MethodSource("faults")
    void aFaultGivesOneWarningWhoseRemedyWorks(String name) {
        DiaryCase study = DiaryCases.named(name);
        String advice = Objects.requireNonNull(study.fault()).advice();
        List<List<Warning>> found =
                LongStream.range(0, 3).mapToObj(seed -> warnings(study, seed)).toList();
        assertTrue(
                found.stream()
                                .filter(warnings -> warnings.size() == 1
                                        && warnings.get(0).text().contains(advice))
                                .count()
                        >= 2,
                found.toString());
        if (!study.remedied().descriptor().equals(study.descriptor())) {
            assertTrue(LongStream.range(0, 2)
                    .anyMatch(seed -> warnings(study.remedied(), seed).isEmpty()));
        }
    }

    /** At a rate of 2%, more than four of these 42 fits fail with a chance of 0.0015. */
    @Tag("slow")
    @Test
    void rightModelsRarelyFail() {
        List<Warning> alarms = DiaryCases.RIGHT.stream()
                .flatMap(study -> LongStream.range(0, 3)
                        .boxed()
                        .flatMap(seed -> warnings(study, seed).stream().limit(1)))
                .toList();
        assertTrue(alarms.size() <= 4, alarms.toString());
    }

    @Test
    void aTrendThatOnlyMuchDataRevealGetsANoteWithItsSize() {
        Diary diary = new Diary().size(300, 100, 1).shift((day, beep, own) -> 0.0026 * day);
        List<Warning> warnings = warnings(new DiaryCase("slight", diary, AR, null), 1);
        assertEquals(1, warnings.size());
        assertTrue(warnings.get(0).isNote());
        // Half of the trend's SD of 0.075 is left in the errors, since the autoregression is 0.5.
        assertTrue(
                warnings.get(0)
                        .text()
                        .matches(".*rise over the study \\(correlation 0.0[345]\\)\\. This misfit is slight.*"),
                warnings.get(0).text());
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"ordinal", "censored"})
    void anItemWithFewValuesOrAFloorGetsTheEntryThatMendsIt(String type) {
        Diary diary = new Diary()
                .size(30, 30, 1)
                .recorded(y -> type.equals("ordinal") ? Math.max(2, Math.min(5, Math.rint(y))) : Math.max(2.5, y));
        List<Warning> warnings = warnings(new DiaryCase(type, diary, AR, null), 1);
        Warning pointer = warnings.get(warnings.size() - 1);
        assertFalse(pointer.isNote());
        Matcher entry = Pattern.compile("under 'responses': '(y1: \\{type: " + type + "[^']*)'")
                .matcher(pointer.text());
        assertTrue(entry.find(), pointer.text());
        assertEquals(List.of(), warnings(new DiaryCase(type, diary, AR + "responses:\n  " + entry.group(1), null), 1));
    }

    /** Its own parameter all but absorbs the autocorrelation at lag one, which leaves nothing to test there. */
    @Tag("slow")
    @Test
    void aRightMovingAveragePasses() throws IOException {
        double[] shocks = ZigguratSampler.NormalizedGaussian.of(RandomSource.XO_SHI_RO_256_PP.create(1L))
                .samples(401)
                .toArray();
        String csv = IntStream.rangeClosed(1, 400)
                .mapToObj(t -> "1," + t + "," + (shocks[t] + 0.5 * shocks[t - 1]))
                .collect(Collectors.joining("\n", "id,time,y1\n", "\n"));
        String model = """
                parameters:
                  theta: {prior: "normal(0, 2)"}
                  log_s: {prior: "normal(0, 1)"}
                within:
                  - y1 = e + theta * lag(e)
                  - e ~ normal(0, exp(log_s))
                """;
        Path out = scratch.resolve("fit");
        Result.of(
                        "fit",
                        Files.writeString(scratch.resolve("ma.yaml"), model),
                        Files.writeString(scratch.resolve("ma.csv"), csv),
                        "--out",
                        out)
                .expect(0, "Report");
        String checks = Files.readString(out.resolve("tables/residuals.csv"));
        assertTrue(checks.contains("y1,autocorrelation,y1,2,"), checks);
        assertFalse(checks.contains("failed"), checks);
    }

    @Tag("slow")
    @Test
    void aFitReportsAWrongStartOnceAndByTheColumnsName() throws IOException {
        String csv = new Diary().autoregression(0.8, 0).csv(1).replaceFirst("y1", "mood");
        Path out = scratch.resolve("fit");
        Result.of(
                        "fit",
                        Files.writeString(scratch.resolve("zero.yaml"), AR + "initial: zero\nrestart: initial\n"),
                        Files.writeString(scratch.resolve("diary.csv"), csv),
                        "--columns=mood",
                        "--as-stated",
                        "--out",
                        out)
                .expect(0, "Report");
        List<String> rows = Files.readAllLines(out.resolve("warnings.csv"));
        assertEquals(2, rows.size(), rows.toString());
        assertTrue(
                rows.get(1)
                        .startsWith("warning,residuals,mood,\"mood varies more than predicted at a day's first beep"),
                rows.get(1));
        assertTrue(Files.readAllLines(out.resolve("tables/residuals.csv"))
                .get(1)
                .matches("mood,first of a day: spread,.*,failed"));
        assertTrue(Files.exists(out.resolve("figures/residuals.png")));
    }
}
