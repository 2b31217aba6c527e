package org.dsembench.harness.model.descriptor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Parser;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.Syntax;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.model.generate.Simulated;
import org.dsembench.samplers.statespace.StateSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code -Dfuzz=100} makes these runs a hundred times as long. */
class DescriptorFuzzTest {
    private static final int LENGTH = Integer.getInteger("fuzz", 1);
    private static final SourceLine PLACE = new SourceLine("test.yaml", 1);
    private static final List<String> PIECES = List.of(
            ("0|1|2|-1|0.5|1e999|inf|K|N|u|t|x|age|eta|y1|phi|b|sigma|tau_nu[1]|nu|lag|mean|sum|if|cycle|exp|log|sqrt|normal|for|in"
                            + "| for k in 1:2| if | and |not |(|)|[|]|{|}|,|:|: |~|=|<|+|-|*|/|^|#|&a |*a|!|'|\"|\\|\t|\n|\n  |\n- |---"
                            + "|<<: |? |%|\u0007|\u2028|\uD83D\uDE00|\uD83D|participants|timepoints|within|initial|value|fixed|sd|shared")
                    .split("\\|"));

    private static String piece(UniformRandomProvider random) {
        return PIECES.get(random.nextInt(PIECES.size()));
    }

    @Test
    void damagedDescriptorIsRefusedOrWorksThroughout() {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
        List<String> tokens = Pattern.compile("[\\w.]+|[^\\w.]")
                .matcher(Descriptors.BASE)
                .results()
                .map(MatchResult::group)
                .toList();
        int accepted = 0;
        int rounds = 1500 * LENGTH;
        for (int round = 0; round < rounds; round++) {
            List<String> damaged = new ArrayList<>(tokens);
            for (int edits = random.nextInt(1, 3); edits > 0; edits--) {
                int at = random.nextInt(damaged.size());
                switch (random.nextInt(4)) {
                    case 0 -> damaged.set(at, "");
                    case 1 -> damaged.add(at, piece(random));
                    case 2 -> damaged.set(at, piece(random));
                    default -> damaged.set(at, tokens.get(random.nextInt(tokens.size())));
                }
            }
            accepted += works(String.join("", damaged), random) ? 1 : 0;
        }
        assertTrue(accepted > rounds / 50 && accepted < rounds / 2, "accepted " + accepted);
    }

    @Test
    void arbitraryFormulaInAnEquationIsRefusedOrWorksThroughout() {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(2L);
        List<String> places = List.of(
                "b * x",
                "lag(eta)",
                "eta, sigma",
                "b * age",
                "nu[u] for",
                "sigma)",
                "abs(phi)",
                "data_mean(y1)",
                "uniform(0, t)");
        int accepted = 0;
        int rounds = 400 * LENGTH;
        for (int round = 0; round < rounds; round++) {
            String place = places.get(random.nextInt(places.size()));
            accepted += works(Descriptors.changed(place, formula(random, 2) + " * " + place), random) ? 1 : 0;
        }
        assertTrue(accepted > rounds / 50 && accepted < rounds, "accepted " + accepted);
    }

    @Test
    void whateverParsesIsWrittenAsTextThatParsesToTheSame() {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(3L);
        int parsed = 0;
        for (int round = 0; round < 4000 * LENGTH; round++) {
            StringBuilder text = new StringBuilder(formula(random, 3));
            if (random.nextBoolean()) {
                text.insert(random.nextInt(text.length() + 1), piece(random).replace("e999", ""));
            }
            Syntax syntax;
            try {
                syntax = Parser.parse(new YamlNode.Text(PLACE, text.toString()));
            } catch (InputException refusal) {
                continue;
            }
            String written = SyntaxText.of(new Scope.Bound(syntax, Scope.of(PLACE, Map.of())));
            assertEquals(syntax, Parser.parse(new YamlNode.Text(PLACE, written)), text::toString);
            parsed++;
        }
        assertTrue(parsed > 1000, "parsed " + parsed);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 - 2 - 3 | -4
            8 / 4 / 2 | 1
            -2^2 | -4
            2^3^2 | 512
            2^-1 + 1e1 * .5 | 5.5
            not 1 < 0 and 2 > 3 or 0 | 0
            mod(-1, 7) | 6
            cycle(5, 10, 20, 30) | 20
            sum(10 * a + c for a in 1:3, c in 1:a - 1 if c != 2) | 52
            sum(a for a in 2:1) | 0
            """)
    void operatorsBindAsInMathematics(String formula, double value) {
        assertEquals(value, Scope.of(PLACE, Map.of()).number(new YamlNode.Text(PLACE, formula)));
    }

    private static String formula(UniformRandomProvider random, int depth) {
        List<String> leaves =
                List.of("0", "1", "2", "0.5", "K", "x", "age", "b", "phi", "sigma", "nu[1]", "eta", "lag(y1)");
        List<String> forms = List.of(
                "A + B",
                "A - B",
                "A * B",
                "A / B",
                "(A)^(B)",
                "(A)",
                "-A",
                "exp(A)",
                "log(A)",
                "sqrt(A)",
                "if(K > 1, A, B)",
                "sum(A for k in 1:K)",
                "sum(A for j in 1:2, l in j:3 if l > B)",
                "max(A, B)",
                "mean(A)",
                "lag(A, B)",
                "nu[A]",
                "(not A)");
        if (depth == 0 || random.nextInt(4) == 0) {
            return leaves.get(random.nextInt(leaves.size()));
        }
        return forms.get(random.nextInt(forms.size()))
                .replace("A", formula(random, depth - 1))
                .replace("B", formula(random, depth - 1));
    }

    /**
     * False for a refusal that names the file. A descriptor that is accepted must give the model that its text states,
     * and data that have a likelihood. Any other exception fails the test.
     */
    private static boolean works(String source, UniformRandomProvider random) {
        try {
            Scenario scenario = Descriptors.scenario(source).resized(2, 4);
            Simulated simulated = Generator.simulateWithTruth(scenario, random);
            scenario.start(simulated.data(), false).draw(random);
            new StatedEquations(scenario, simulated).assertModelAgrees();
            // The readable filter reports a failure as minus infinity.
            double logLikelihood =
                    new StateSpace(scenario.model(), simulated.data(), simulated.truth()).logLikelihood(0);
            assertTrue(Double.isFinite(logLikelihood), source);
            return true;
        } catch (InputException refusal) {
            assertTrue(refusal.getMessage().startsWith("test.yaml"), refusal::getMessage);
            return false;
        } catch (RuntimeException crash) {
            throw new AssertionError(source, crash);
        }
    }
}
