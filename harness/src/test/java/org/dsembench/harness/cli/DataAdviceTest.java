package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.columns.DataSectionAdvice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Advice on a data file names what the command at hand accepts. */
class DataAdviceTest {
    private static final Path CASE = Path.of("src/test/resources/files/small-messages");

    @TempDir
    Path folder;

    private Result plan(String dataSection, Path data) throws IOException {
        Path descriptor = Files.writeString(
                folder.resolve("m.yaml"), Files.readString(CASE.resolve("m.yaml")) + "data:\n  " + dataSection);
        return Result.of("plan", descriptor, "--data", data, "--out", folder.resolve("study"));
    }

    @Test
    void aStudyIsToldToUseTheDataSectionAndThatWorks() throws IOException {
        Result refusal = Result.of("run", CASE.resolve("m.yaml"), "--data", CASE.resolve("data"), "--out", folder)
                .expect(2, "`missing: 9999`", "the descriptor's data section");
        assertFalse(refusal.err().contains("--missing"), refusal.err());
        plan("missing: {y1: 9999}", CASE.resolve("data")).expect(0);
    }

    @Test
    void aValueOfAConditionMustOccurInSomeFileOfAStudy() throws IOException {
        Path data = Files.createDirectory(folder.resolve("data"));
        Files.writeString(data.resolve("1.csv"), "id,time,y1\n1,1,2\n1,2,3\n2,1,1\n2,2,2\n");
        Files.writeString(data.resolve("2.csv"), "id,time,y1\n1,1,2\n1,2,3\n2,1,1\n2,2,2\n3,1,4\n");
        plan("where: id!=4", data).expect(2, "No other file has it either");
        plan("where: id!=3", data).expect(0);
    }

    @Test
    void aFitsFolderThatIsAFileIsNamed() {
        Path descriptor = CASE.resolve("m.yaml");
        Result.of("fit", descriptor, CASE.resolve("data/1.csv"), "--missing", "9999", "--out", descriptor)
                .expect(2, "m.yaml is not a folder");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '"', textBlock = """
        Give --missing -1,y1=99, or --missing none. ~ Give `missing: [-1, y1=99]`, or `missing: none`.
        As in --step 3h, or use --day and --beep. ~ As in `step: 3h`, or use `day` and `beep`.
        Give --where 'time<9,id!=a\\,b|c'. ~ Give `where: ['time<9', 'id!=a\\,b|c']`.
        Give --time row-order if so, or --start 0:00. ~ Give `time: row-order` if so, or `start: '0:00'`.
        Give --dates ymd, dmy or mdy for '--id'. ~ Give `dates: ymd`, dmy or mdy for '--id'.
        Use --beeps or --names id,time,y1. ~ Use `beeps` or `names: [id, time, y1]`.
        """)
    void optionsBecomeEntriesThatCanBePasted(String message, String expected) {
        assertEquals(
                expected + " Such settings go in the descriptor's data section.", DataSectionAdvice.reword(message));
    }

    @Test
    void everyOptionThatTheReaderNamesIsAKeyOfTheDataSection() throws IOException {
        Pattern option = Pattern.compile("(?<=[ \"])--[a-z][-a-z]*");
        try (Stream<Path> files = Files.walk(Path.of("src/main/java/org/dsembench/harness/dataset"))) {
            for (Path source : files.filter(Files::isRegularFile).toList()) {
                List<String> options = Files.readAllLines(source).stream()
                        .filter(line -> !line.matches("\\s*(/?\\*|//).*"))
                        .flatMap(line -> option.matcher(line).results().map(MatchResult::group))
                        .toList();
                for (String name : options) {
                    assertTrue(DataSectionAdvice.reword(name).startsWith("`"), source + " names " + name);
                }
            }
        }
    }
}
