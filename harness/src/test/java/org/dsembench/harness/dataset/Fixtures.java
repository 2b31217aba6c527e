package org.dsembench.harness.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.TextFile;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/** Small models and a short way to read a table. In a table, {@code /} ends a line unless it has real line ends. */
final class Fixtures {
    static final Model ONE = responses(1);
    static final Model TWO = responses(2);

    private Fixtures() {}

    static Model responses(int count) {
        return model(
                List.of(),
                IntStream.range(0, count)
                        .mapToObj(u -> new Variable(
                                "y" + (u + 1), true, Expression.of(0), equation(Expression.of(0), u, 1), null))
                        .toList());
    }

    /** One response that does not depend on its past, so that a single row per person will do. */
    static Model withoutLags() {
        return model(
                List.of(),
                List.of(new Variable(
                        "y1",
                        true,
                        Expression.of(0),
                        new Equation(Expression.of(0), List.of(), Expression.of(1)),
                        null)));
    }

    /** A latent AR(1) with one covariate x, which predicts either the state or only its indicator. */
    static Model withCovariate(Level level, boolean inDynamics) {
        Expression x = new Expression.CovariateValue(0);
        Expression zero = Expression.of(0);
        return model(
                List.of(new Covariate("x", level)),
                List.of(
                        new Variable("y1", true, zero, equation(inDynamics ? zero : x, 1, 0), null),
                        new Variable("eta", false, zero, equation(inDynamics ? x : zero, 1, 1), null)));
    }

    private static Equation equation(Expression intercept, int parent, int lag) {
        return new Equation(intercept, List.of(new Equation.Term(parent, lag, Expression.of(0.5))), Expression.of(1));
    }

    private static Model model(List<Covariate> covariates, List<Variable> variables) {
        return new Model(List.of(), List.of(), List.of(), covariates, variables, List.of(), List.of());
    }

    /** Options such as {@code "day d; beep b; missing 9,99"}. */
    static Mapping options(String options) {
        Map<MappingKey, List<String>> values = new EnumMap<>(MappingKey.class);
        Arrays.stream(options.split("; ")).filter(option -> !option.isBlank()).forEach(option -> {
            String[] parts = option.split(" ", 2);
            values.put(MappingKey.valueOf(parts[0].toUpperCase(Locale.ROOT)), List.of(parts[1].split(",")));
        });
        return Mapping.of("", List.of(), values);
    }

    static LabelledData read(Model model, String table, String options) {
        return read(model, (table.contains("\n") ? table : table.replace('/', '\n')).getBytes(UTF_8), options(options));
    }

    /** A file of the test resources' folder {@code files}. */
    static Path file(String name) {
        return Path.of("src/test/resources/files", name);
    }

    static LabelledData read(Model model, Path file, String options) {
        Mapping mapping = options(options);
        return DataReader.read(mapping.read(file), mapping, model);
    }

    static LabelledData read(Model model, byte[] bytes, Mapping mapping) {
        return DataReader.read(DelimitedTable.of(TextFile.decode("f.csv", bytes), mapping.hints()), mapping, model);
    }

    /** The first response, as in {@code "1 . 3 | 4 / 5 6 7 | 8"}: a point is missing, a bar a break, a slash the next person. */
    static String picture(LabelledData read) {
        Dataset data = read.data();
        return IntStream.range(0, data.participants())
                .mapToObj(person -> IntStream.range(0, data.occasions())
                        .mapToObj(t -> (t > 0 && data.position(t) == 0 ? "| " : "")
                                + (Double.isNaN(data.response(person, t, 0))
                                        ? "."
                                        : DataNotes.number(data.response(person, t, 0))))
                        .collect(Collectors.joining(" ")))
                .collect(Collectors.joining(" / "));
    }

    static String written(Model model, Dataset data) {
        try (StringWriter out = new StringWriter()) {
            DataWriter.write(model, data, out);
            return out.toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void assertRefused(Model model, String table, String options, String message) {
        InputException e = assertThrows(InputException.class, () -> read(model, table, options));
        assertTrue(e.getMessage().contains(message), e.getMessage());
    }

    static void assertRefused(Model model, Path file, String options, String message) {
        InputException e = assertThrows(InputException.class, () -> read(model, file, options));
        assertTrue(e.getMessage().contains(message), e.getMessage());
    }

    static void assertSays(List<?> sentences, String words) {
        assertTrue(sentences.stream().anyMatch(sentence -> sentence.toString().contains(words)), sentences.toString());
    }
}
