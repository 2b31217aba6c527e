package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** The manual names only commands, options, files and headings that exist. */
class ManualPagesTest {
    private static final String COMMAND = "(?:\\./)?dsembench (.*?)(?: +#.*)?$";
    private static final List<String> OTHER_PAGES = List.of(
            "README.md",
            "CHANGELOG.md",
            "experiments/published/README.md",
            "results/README.md",
            "results/validation.md",
            "results/application/README.md",
            "results/ordinal/README.md",
            "results/paper/README.md");

    private static List<Path> pages() throws IOException {
        return Stream.concat(OTHER_PAGES.stream().map(Child.ROOT::resolve), files("docs", "md").stream())
                .toList();
    }

    private static List<Path> files(String folder, String endings) throws IOException {
        try (Stream<Path> files = Files.walk(Child.ROOT.resolve(folder))) {
            return files.filter(file -> file.toString().matches(".*\\.(" + endings + ")"))
                    .toList();
        }
    }

    private static List<String> matches(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @Test
    void everyCommandIsOneThatTheProgramAccepts() throws IOException {
        List<String> commands = new ArrayList<>();
        for (Path page : pages()) {
            String text = Files.readString(page).replace("\\\n", " ");
            String fenced = String.join("", matches("(?s)```sh\n(.*?)```", text));
            commands.addAll(matches("(?m)^" + COMMAND, fenced));
            commands.addAll(matches("(?m)^ {4}" + COMMAND, text));
        }
        assertTrue(commands.size() > 20, commands::toString);
        for (String command : commands) {
            CommandLine line = new CommandLine(new Main()).setCaseInsensitiveEnumValuesAllowed(true);
            assertDoesNotThrow(() -> line.parseArgs(command.replace("'", "").split(" +", -1)), command);
        }
    }

    @Test
    void everyLinkLeadsToAFileAndAHeadingThatExist() throws IOException {
        for (Path page : pages()) {
            for (String link : matches("(?:]\\(|<img src=\")(?!https?:)([^)\"]+)", Files.readString(page))) {
                URI target = URI.create(link);
                Path file = target.getPath().isEmpty() ? page : page.resolveSibling(target.getPath());
                assertTrue(Files.exists(file), page + ": " + link);
                assertTrue(
                        target.getFragment() == null || anchors(file).contains(target.getFragment()),
                        page + ": " + link);
            }
        }
    }

    /** Git ignores most files beside these pages, so a link to one would work only where the report was written. */
    @ParameterizedTest
    @ValueSource(strings = {"paper", "application", "ordinal"})
    void aCommittedReportLinksOnlyToItsOwnParts(String study) throws IOException {
        String page = Files.readString(Child.ROOT.resolve("results/" + study + "/report.html"));
        List<String> ids = matches(" id=\"([^\"]+)", page);
        assertFalse(ids.isEmpty());
        for (String link : matches(" (?:href|src)=\"(?!data:)([^\"]*)", page)) {
            assertTrue(link.startsWith("#") && ids.contains(link.substring(1)), link);
        }
    }

    @Test
    void everyPageThatTheSourcesMentionExists() throws IOException {
        for (String folder : List.of("experiments", "examples", "harness/src/main", "samplers/src/main")) {
            for (Path file : files(folder, "java|yaml|py|R|sh")) {
                for (String page : matches("\\b((?:docs|results)/[\\w/-]+\\.md)", Files.readString(file))) {
                    assertTrue(Files.exists(Child.ROOT.resolve(page)), file + ": " + page);
                }
            }
        }
    }

    private static List<String> anchors(Path page) throws IOException {
        return matches("(?m)^#+ (.*)$", Files.readString(page)).stream()
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }
}
