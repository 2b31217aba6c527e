package org.dsembench.harness.io.text;

import java.util.regex.Pattern;

/** Escapes users' text for each output format, so that it is shown and never interpreted. */
public final class Escape {
    private static final Pattern BREAK = Pattern.compile("\\R|\\t");

    /** Control characters, direction overrides, and what XML cannot hold. */
    private static final Pattern UNPRINTABLE =
            Pattern.compile("[\\p{Cc}\\p{Cs}\\x{202A}-\\x{202E}\\x{2066}-\\x{2069}\\x{FFFE}\\x{FFFF}&&[^\\n\\r\\t]]");

    /** An underscore between letters or digits is not emphasis. */
    private static final Pattern MARKDOWN = Pattern.compile("[\\\\`*\\[\\]|~$#]|(?<![\\p{Alnum}])_|_(?![\\p{Alnum}])");

    private static final Pattern FORMULA = Pattern.compile("\\s*[=+@-]|[\\t\\r]");
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

    private Escape() {}

    /** One printable line, for a terminal or a plot. */
    public static String line(String text) {
        return printable(BREAK.matcher(text).replaceAll(" "));
    }

    /** Text that is safe as the content or a quoted attribute of an HTML or SVG element. */
    public static String html(String text) {
        return tags(printable(text)).replace("\"", "&quot;").replace("'", "&#39;");
    }

    public static String markdown(String text) {
        return tags(MARKDOWN.matcher(line(text)).replaceAll("\\\\$0"));
    }

    public static String latex(String text) {
        StringBuilder escaped = new StringBuilder();
        line(text).codePoints().forEach(c -> escaped.append(latex(c)));
        return escaped.toString();
    }

    private static String latex(int character) {
        return switch (character) {
            case '#', '$', '%', '&', '_', '{', '}' -> "\\" + (char) character;
            // After the \\ that ends a row, these would be read as its arguments.
            case '[', '*' -> "{" + (char) character + "}";
            case '\\' -> "\\textbackslash{}";
            case '~' -> "\\textasciitilde{}";
            case '^' -> "\\textasciicircum{}";
            case '<' -> "\\textless{}";
            case '>' -> "\\textgreater{}";
            case '|' -> "\\textbar{}";
            case '"' -> "\\texttt{\\char34}";
            case '\uFFFD' -> "?";
            default -> Character.toString(character);
        };
    }

    /** Puts an apostrophe before text that a spreadsheet would run as a formula. Quoting is the CSV writer's job. */
    public static String spreadsheet(String text) {
        return FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text).matches() ? "'" + text : text;
    }

    private static String printable(String text) {
        return UNPRINTABLE.matcher(text).replaceAll("\uFFFD");
    }

    private static String tags(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
