package org.dsembench.harness.cli.options;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Rewrites the options in a message as the arguments of the R or Python client's {@code fit}, so that advice such as
 * {@code --id subject} can be pasted into the call, as {@code id="subject"}.
 *
 * @param fit the command whose options the client takes
 */
public record ClientSpelling(Language language, CommandSpec fit) {
    /** The hidden option by which a client names its language. */
    public static final String OPTION = "--client";

    /** The first field of a line that is meant for the client, and not for its user. */
    public static final String FACT = "@dsembench";

    /** A quoted command, a quoted option in one of picocli's errors, or an option in running text. */
    private static final Pattern MENTION =
            Pattern.compile("'dsembench [^']*'|(?<=(?:option:?|mean) ')--([a-z-]+)|(?<=^|[ \t(])--([a-z-]+)");

    /** The next word, which may be quoted for the shell, without the punctuation that ends it. */
    private static final Pattern NEXT_WORD =
            Pattern.compile(" (?!--)((?:'[^']*'|\\\\'|[^ '])+?)(?=\\)?[.,;:]?(?: |$))");

    /** The words that follow an option in messages, and that are not meant as the name of a column or a sampler. */
    private static final Set<String> PROSE = Set.of("and", "or", "nor", "in", "for", "to", "chooses", "gives", "picks");

    /** The languages of the clients. */
    public enum Language {
        R("TRUE"),
        PYTHON("True");

        private final String yes;

        Language(String yes) {
            this.yes = yes;
        }
    }

    /** A writer that respells each line if the arguments come from a client, and otherwise the given writer. */
    public static PrintWriter forCaller(PrintWriter writer, CommandSpec fit, String... args) {
        return Arrays.stream(Language.values())
                .filter(language ->
                        List.of(args).contains(OPTION + "=" + language.name().toLowerCase(Locale.ROOT)))
                .findFirst()
                .map(language -> new ClientSpelling(language, fit).filter(writer))
                .orElse(writer);
    }

    private PrintWriter filter(PrintWriter writer) {
        return new PrintWriter(writer, true) {
            @Override
            public void println(@Nullable String line) {
                String text = String.valueOf(line);
                boolean forUser = !text.startsWith(FACT + "\t") || text.startsWith(FACT + "\twarning\t");
                writer.println(forUser ? respell(text) : text);
            }
        };
    }

    String respell(String message) {
        StringBuilder text = new StringBuilder();
        Matcher mention = MENTION.matcher(message);
        int copied = 0;
        boolean afterArgument = false;
        while (mention.find(copied)) {
            String gap = message.substring(copied, mention.start());
            text.append(afterArgument && gap.equals(" ") ? ", " : gap);
            copied = mention.end();
            OptionSpec option = mention.group(2) == null ? null : fit.findOption(mention.group());
            afterArgument = option != null;
            if (option == null) {
                text.append(mention.group(1) == null ? mention.group() : argument(mention.group(1)));
                continue;
            }
            text.append(argument(mention.group(2))).append('=');
            Matcher next = NEXT_WORD.matcher(message).region(copied, message.length());
            if (option.arity().max() == 0) {
                text.append(language.yes);
            } else if (next.lookingAt() && isValue(next.group(1), option)) {
                text.append(literal(next.group(1), option));
                copied = next.end();
            }
        }
        return text.append(message, copied, message.length()).toString();
    }

    private static String argument(String option) {
        return option.replace('-', '_');
    }

    /** A plain word goes on with the sentence, unless it is one of the option's choices or can be a name. */
    private static boolean isValue(String word, OptionSpec option) {
        String label = option.paramLabel();
        return !word.matches("[a-z]+")
                || word.equals("none")
                || List.of(label.split("\\|")).contains(word)
                || (label.matches("(COLUMN|NAME).*") && !PROSE.contains(word));
    }

    /** A number and a placeholder such as COLUMN stay as they are, and anything else becomes a string. */
    private static String literal(String word, OptionSpec option) {
        if (word.matches("-?(0|[1-9]\\d*)(\\.\\d+)?") || word.equals(option.paramLabel())) {
            return word;
        }
        String unquoted = word.replaceAll("'([^']*)'|\\\\(')", "$1$2");
        return '"' + unquoted.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
