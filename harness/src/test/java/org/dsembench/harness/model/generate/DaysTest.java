package org.dsembench.harness.model.generate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.Descriptors;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.model.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Simulated studies with days and nights. In the tables, a semicolon ends a descriptor's line. */
class DaysTest {
    private static final String AUTOREGRESSION = """
            parameters:
              phi: {prior: "normal(0, 1)", truth: 0.8}
            within:
              - y1 ~ normal(phi * lag(y1), 1)
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        design: {N: 1, T: 7, beeps: 3} ~ ooo|ooo|o
        design: {N: 1, T: 7, beeps: 3, night: break} ~ ooo|ooo|o
        design: {N: 1, T: 7, beeps: 3, night: 3} ~ ooo..ooo..o
        design: {N: 1, T: 6, beeps: 3, night: 1} ~ oooooo
        design: {N: 1, T: 6, beeps: 3}; data: {night: 2} ~ ooo.ooo
        design: {N: 1, T: 4, beeps: 1} ~ oooo
        design: {N: 1, T: 4, beeps: 2.5, night: -1}; simulate_nights: false ~ oooo
        design: {N: 1, T: 4}; data: {day: d, beep: b, night: 1} ~ oooo
        design: {N: 1, T: 6, beeps: 2, night: 2}; missingness: {length: 3} ~ oo.o....
        design: {N: 1, T: 6, beeps: 2, night: 3}; missingness: {occasions: lag(skipped)} ~ oo..oo..oo
        """)
    void promptsLieOnDaysWithNightsBetweenThem(String lines, String expected) {
        Dataset data = simulate(lines);
        assertEquals(
                expected,
                IntStream.range(0, data.occasions())
                        .mapToObj(t ->
                                (t > 0 && data.position(t) == 0 ? "|" : "") + (data.responsesAt(0, t) > 0 ? "o" : "."))
                        .collect(Collectors.joining()));
    }

    /** The correlation across a night of k steps is 0.8 to the power k, and a break leaves none. */
    @ParameterizedTest
    @CsvSource({"break, 2, 0", "1, 2, 0.8", "4, 5, 0.4096"})
    void theProcessRunsOnThroughANightOfSteps(String night, int morning, double expected) {
        int people = 4000;
        Dataset data = simulate("design: {N: %d, T: 4, beeps: 2, night: %s}".formatted(people, night));
        double correlation = new PearsonsCorrelation().correlation(responses(data, 1), responses(data, morning));
        assertEquals(expected, correlation, 4 * (1 - expected * expected) / Math.sqrt(people));
    }

    @Test
    void theShareOfMissingOccasionsIsOfThePrompts() {
        Dataset data = simulate("design: {N: 10, T: 20, beeps: 4, night: 5, missing: 0.25}");
        assertEquals(
                150,
                IntStream.range(0, 10 * data.occasions())
                        .map(cell -> data.responsesAt(cell % 10, cell / 10))
                        .sum());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        design: {N: 6, T: 14, beeps: 4, missing: 0.2}
        design: {N: 6, T: 14, beeps: 4, night: 3, missing: 0.2}
        design: {N: 6, T: 14, beeps: 4, night: 1}
        design: {N: 6, T: 14, beeps: 1}
        design: {N: 6, T: 14, beeps: 4}; data: {day: day, beep: beep, night: 3}
        design: {N: 6, T: 14, beeps: 4}; data: {night: none}
        """)
    void aSimulatedFileReadsBackAsTheSameDataset(String lines, @TempDir Path folder) throws IOException {
        Path descriptor = Files.writeString(folder.resolve("days.yaml"), descriptor(lines));
        Path file = folder.resolve("days.csv");
        String written =
                Result.of("simulate", descriptor, "--out", file).expect(0).err();
        String checksum = written.replaceFirst("(?s).*checksum (\\w+).*", "$1");
        Result.of("fit", descriptor, file, "--dry-run").expect(0, checksum);
    }

    @Test
    void studiesWithOtherNightsCannotBeMixed() {
        String design = "design: {N: 2, T: 6, beeps: 3}";
        assertNotEquals(
                scenario(design).canonical(),
                scenario(design + "; data: {night: 2}").canonical());
        assertNotEquals(
                scenario(design).canonical(),
                scenario(design + "; simulate_nights: false").canonical());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
        design: {N: 2, T: 6, beeps: 2.5} ~ beeps must be a whole number from 1
        design: {N: 2, T: 6, beeps: 2, night: -1} ~ or break, not -1
        design: {N: 2, T: 6, night: 4} ~ 'beeps: 5'
        design: {N: 2, T: 6}; data: {day: d, beep: b} ~ 'simulate_nights: false'
        design: {N: 2, T: 6000, beeps: 2, night: 1000000} ~ with its nights, a series has
        """)
    void nightsThatCannotBeSimulatedAreRefused(String lines, String message) {
        InputException e = assertThrows(InputException.class, () -> simulate(lines));
        assertTrue(e.getMessage().contains(message), e.getMessage());
    }

    private static double[] responses(Dataset data, int occasion) {
        return IntStream.range(0, data.participants())
                .mapToDouble(person -> data.response(person, occasion, 0))
                .toArray();
    }

    private static Dataset simulate(String lines) {
        Scenario scenario = scenario(lines);
        scenario.requireSimulable();
        return Generator.simulate(scenario, RandomSource.SPLIT_MIX_64.create(1L));
    }

    private static Scenario scenario(String lines) {
        return Descriptors.scenario(descriptor(lines));
    }

    private static String descriptor(String lines) {
        return AUTOREGRESSION + lines.replace("; ", "\n") + "\n";
    }
}
