package org.dsembench.harness.dataset.columns;

import java.util.Arrays;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Messages about a data file name the options of {@code fit}. The commands that read a folder of files lack those
 * options, so for them each is rewritten as the key of the descriptor's {@code data} section.
 */
public final class DataSectionAdvice {
    /** What follows an option is its value if it is quoted, is one of these choices, or is not a plain word. */
    private static final String VALUE = "'[^']*+'(?:\\\\''[^']*+')*+"
            + "|(?:none|break|row-order|dmy|mdy|ymd|comma|point|drop|first|last|mean|nearest|person|common|subject)(?![\\w,]\\w|\\w)"
            + "|(?=\\S*?[\\dA-Z=<]|\\w++,\\w)(?!--)\\S*[^\\s.,;:)]";

    private static final Pattern OPTION = Pattern.compile("(?<![\\w'-])--("
            + Arrays.stream(MappingKey.values()).map(MappingKey::word).collect(Collectors.joining("|"))
            + ")(?![\\w-])(?: (" + VALUE + "))?");

    private DataSectionAdvice() {}

    public static String reword(String message) {
        String reworded = OPTION.matcher(message).replaceAll(option -> Matcher.quoteReplacement(entry(option)));
        return reworded.equals(message)
                ? message
                : reworded + (reworded.matches("(?s).*[.?]") ? "" : ".")
                        + " Such settings go in the descriptor's data section.";
    }

    private static String entry(MatchResult option) {
        if (option.group(2) == null) {
            return "`" + option.group(1) + "`";
        }
        String value = option.group(2).replaceAll("^'|'$", "").replace("'\\''", "'");
        boolean takesList =
                MappingKey.valueOf(option.group(1).toUpperCase(Locale.ROOT)).takesList();
        String[] items = takesList ? value.split("(?<!\\\\),", -1) : new String[] {value};
        String yaml = Arrays.stream(items)
                .map(item -> item.matches("-?\\w[-\\w.=]*") ? item : "'" + item.replace("'", "''") + "'")
                .collect(Collectors.joining(", "));
        return "`" + option.group(1) + ": " + (items.length > 1 ? "[" + yaml + "]" : yaml) + "`";
    }
}
