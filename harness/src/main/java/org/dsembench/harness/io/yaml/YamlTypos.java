package org.dsembench.harness.io.yaml;

import java.util.ArrayList;
import java.util.List;

/**
 * Accepts what people commonly type although YAML forbids it, such as tabs and unquoted formulas. Line numbers stay as
 * they are.
 */
final class YamlTypos {
    private static final String PUNCTUATION = ",[]";

    /** Unicode non-characters, which stand in for {@link #PUNCTUATION} while the YAML is parsed. */
    private static final String MASKS = "\uFDD0\uFDD1\uFDD2";

    private static final String CURLY_QUOTES = "\u201C\u201D\u201E\u2018\u2019\u201A";

    private YamlTypos() {}

    /** The text with blanks for tabs and no-break spaces, and with the punctuation inside formulas masked. */
    static String prepare(String file, String source) {
        List<String> lines = source.replace("\uFEFF", "")
                .replaceAll("[\u00A0\u202F\u2007\u3000]", " ")
                .lines()
                .toList();
        List<String> mended = new ArrayList<>();
        int firstTab = 0;
        boolean blanks = false;
        for (String line : lines) {
            String content = line.stripLeading();
            if (!content.isEmpty() && !content.startsWith("#")) {
                String indent = line.substring(0, line.length() - content.length());
                blanks |= indent.startsWith(" ");
                firstTab = firstTab == 0 && indent.contains("\t") ? mended.size() + 1 : firstTab;
            }
            // A fence comes along when an example is copied from Markdown.
            mended.add(line.matches("```\\w*\\s*") ? "" : mask(line.replace("\t", "  ")));
        }
        if (firstTab > 0 && blanks) {
            throw new SourceLine(file, firstTab)
                    .error("this line is indented with a tab and others with blanks, so its depth is unclear;"
                            + " use blanks throughout");
        }
        return String.join("\n", mended) + "\n";
    }

    /** A parsed value as it was meant: unmasked and, if YAML saw no quotes, without a word processor's quotes. */
    static String restore(String value, boolean plain) {
        String text = value;
        for (int i = 0; i < MASKS.length(); i++) {
            text = text.replace(MASKS.charAt(i), PUNCTUATION.charAt(i));
        }
        boolean curly = plain
                && text.length() > 1
                && CURLY_QUOTES.indexOf(text.charAt(0)) >= 0
                && CURLY_QUOTES.indexOf(text.charAt(text.length() - 1)) >= 0;
        return curly ? text.substring(1, text.length() - 1) : text;
    }

    /** Inside braces YAML would end a value at the comma of {@code normal(0, 5)} or the bracket of {@code phi[1]}. */
    private static String mask(String line) {
        char[] chars = line.toCharArray();
        int depth = 0;
        int start = 0;
        for (int i = 0; i < chars.length; i++) {
            char c = chars[i];
            boolean index = c == '[' && i > 0 && (Character.isLetterOrDigit(chars[i - 1]) || chars[i - 1] == '_');
            if (c == '(' || c == '\u201C' || index || (c == '[' && depth > 0)) {
                start = depth++ == 0 ? i : start;
            } else if ("{}\"'".indexOf(c) >= 0) {
                depth = 0;
            } else if ((c == ')' || c == ']' || c == '\u201D') && depth > 0 && --depth == 0) {
                for (int j = start; j <= i; j++) {
                    int which = PUNCTUATION.indexOf(chars[j]);
                    chars[j] = which < 0 ? chars[j] : MASKS.charAt(which);
                }
            }
        }
        return new String(chars);
    }
}
