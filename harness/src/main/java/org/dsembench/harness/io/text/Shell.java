package org.dsembench.harness.io.text;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Quotes text for bash command lines. */
public final class Shell {
    private static final Pattern PLAIN = Pattern.compile("[A-Za-z0-9_.,:/=+@-]+");

    private Shell() {}

    /**
     * Quotes a text as one word on one line. Some batch systems look for directives on every line of a script, so a
     * line break must not survive even inside quotes.
     */
    public static String quote(String text) {
        if (PLAIN.matcher(text).matches()) {
            return text;
        } else if (text.chars().noneMatch(Shell::isControl)) {
            return "'" + text.replace("'", "'\\''") + "'";
        }
        StringBuilder word = new StringBuilder("$'");
        text.chars()
                .forEach(c -> word.append(
                        isControl(c) || c == '\'' || c == '\\' ? "\\x%02x".formatted(c) : String.valueOf((char) c)));
        return word.append('\'').toString();
    }

    public static String line(List<String> words) {
        return words.stream().map(Shell::quote).collect(Collectors.joining(" "));
    }

    private static boolean isControl(int c) {
        return c < ' ' || c == 0x7f;
    }
}
