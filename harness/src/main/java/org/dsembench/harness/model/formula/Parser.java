package org.dsembench.harness.model.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.harness.io.yaml.YamlNode;

/** Parses formulas by recursive descent. */
public final class Parser {
    /** This bounds the depth of recursion, since a chain of operators makes a tree as deep as the chain is long. */
    private static final int MAXIMUM_TOKENS = 600;

    private static final int LONGEST_TOKEN = 100;
    private static final int MAXIMUM_DEPTH = 50;
    private static final Set<String> KEYWORDS = Set.of("for", "in", "if", "and", "or", "not");
    private static final Pattern NUMBER = Pattern.compile("(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?");
    private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\d_.]*");
    private static final Pattern TOKEN =
            Pattern.compile("\\s*(" + NUMBER + "|" + WORD + "|[<>=!]=|[-+*/^()\\[\\],:=~<>])");

    /**
     * The operators by precedence, from the loosest to the tightest. A sign binds tighter still, and a power tightest.
     */
    private static final List<Set<String>> OPERATORS = List.of(
            Set.of("=", "~"),
            Set.of("or"),
            Set.of("and"),
            Set.of("<", "<=", ">", ">=", "==", "!="),
            Set.of(":"),
            Set.of("+", "-"),
            Set.of("*", "/"));

    private static final int COMPARISON = 3;

    private final String text;
    private final SourceLine place;
    private final List<String> tokens = new ArrayList<>();
    private int next;
    private int depth;

    private Parser(YamlNode node) {
        text = node.text();
        place = node.place();
        // Minus signs, dashes and products as they come from a PDF or a word processor.
        String plain = text.replaceAll("[\u2212\u2013]", "-")
                .replaceAll("[\u00D7\u00B7\u2217]", "*")
                .replace('\u223C', '~')
                .replace("\u2264", "<=")
                .replace("\u2265", ">=")
                .strip();
        Matcher matcher = TOKEN.matcher(plain);
        for (int at = 0; at < plain.length(); at = matcher.end()) {
            if (!matcher.region(at, plain.length()).lookingAt()) {
                throw error("unexpected character "
                        + YamlNode.quote(
                                Character.toString(plain.substring(at).strip().codePointAt(0))));
            }
            if (matcher.group(1).length() > LONGEST_TOKEN) {
                throw place.error("a name or number has %s characters; the limit is %s"
                        .formatted(matcher.group(1).length(), LONGEST_TOKEN));
            }
            tokens.add(matcher.group(1));
        }
        if (tokens.size() > MAXIMUM_TOKENS) {
            throw place.error("the formula has %s symbols; the limit is %s".formatted(tokens.size(), MAXIMUM_TOKENS));
        }
    }

    /** One formula or equation, with its loops. */
    public static Syntax parse(YamlNode node) {
        Parser parser = new Parser(node);
        Syntax syntax = parser.looped();
        parser.expect("");
        return syntax;
    }

    /** Formulas with commas between them. */
    public static List<Syntax> parseList(YamlNode node) {
        return new Parser(node).list("");
    }

    /** Whether a formula can use the text as a name. */
    public static boolean isName(String text) {
        return WORD.matcher(text).matches() && !KEYWORDS.contains(text);
    }

    private List<Syntax> list(String closing) {
        List<Syntax> items = new ArrayList<>();
        do {
            items.add(looped());
        } while (accept(","));
        expect(closing);
        return List.copyOf(items);
    }

    private Syntax looped() {
        Syntax body = infix(0);
        return accept("for") ? loop(body) : body;
    }

    private Syntax loop(Syntax body) {
        descend();
        String index = peek(0);
        if (!isName(index)) {
            throw unexpected("the name of an index, as in 'for u in 1:3'");
        }
        next++;
        expect("in");
        Syntax range = infix(COMPARISON + 1);
        Syntax filter = accept("if") ? infix(1) : new Syntax.Literal(1);
        boolean more = accept("for") || (peek(2).equals("in") && accept(","));
        Syntax loop = new Syntax.Loop(more ? loop(body) : body, index, range, filter);
        depth--;
        return loop;
    }

    private Syntax infix(int level) {
        if (level == OPERATORS.size()) {
            return signed();
        } else if (level == COMPARISON && accept("not")) {
            descend();
            Syntax negated = new Syntax.Call("not", List.of(infix(level)));
            depth--;
            return negated;
        }
        Syntax left = infix(level + 1);
        while (OPERATORS.get(level).contains(peek(0))) {
            left = new Syntax.Infix(tokens.get(next++), left, infix(level + 1));
            if (level == COMPARISON && OPERATORS.get(level).contains(peek(0))) {
                throw error("join two comparisons with 'and'");
            }
        }
        return left;
    }

    private Syntax signed() {
        descend();
        Syntax result;
        if (accept("-")) {
            result = new Syntax.Call("-", List.of(signed()));
        } else if (accept("+")) {
            result = signed();
        } else {
            result = primary();
            if (accept("^")) {
                result = new Syntax.Infix("^", result, signed());
            }
        }
        depth--;
        return result;
    }

    private Syntax primary() {
        String token = peek(0);
        if (accept("(")) {
            Syntax inner = infix(1);
            expect(")");
            return inner;
        } else if (NUMBER.matcher(token).matches()) {
            next++;
            return new Syntax.Literal(Double.parseDouble(token));
        } else if (!isName(token) && !(token.equals("if") && peek(1).equals("("))) {
            throw unexpected("a number, a name or '('");
        }
        next++;
        if (accept("(")) {
            return new Syntax.Call(token, list(")"));
        }
        return new Syntax.Name(token, accept("[") ? list("]") : List.of());
    }

    private void descend() {
        if (++depth > MAXIMUM_DEPTH) {
            throw place.error("the formula is nested %s deep; the limit is %s".formatted(depth, MAXIMUM_DEPTH));
        }
    }

    /** A token ahead, or the empty string past the end. */
    private String peek(int ahead) {
        return next + ahead < tokens.size() ? tokens.get(next + ahead) : "";
    }

    private boolean accept(String token) {
        boolean found = peek(0).equals(token);
        next += found ? 1 : 0;
        return found;
    }

    private void expect(String token) {
        if (!accept(token)) {
            boolean decimalComma =
                    peek(0).equals(",") && NUMBER.matcher(peek(1)).matches();
            throw unexpected(
                    decimalComma
                            ? "one number, with a decimal point and no comma,"
                            : token.isEmpty() ? "an operator or the end" : YamlNode.quote(token));
        }
    }

    private InputException unexpected(String expected) {
        return error("expected %s but found %s%s"
                .formatted(
                        expected,
                        peek(0).isEmpty() ? "nothing" : YamlNode.quote(peek(0)),
                        next == 0 ? "" : " after " + YamlNode.quote(tokens.get(next - 1))));
    }

    private InputException error(String message) {
        return place.error(text.isEmpty() ? "expected a value" : message + " in " + YamlNode.quote(text));
    }
}
