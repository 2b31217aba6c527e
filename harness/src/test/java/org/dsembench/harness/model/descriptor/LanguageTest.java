package org.dsembench.harness.model.descriptor;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.dsembench.harness.model.descriptor.Descriptors.BASE;
import static org.dsembench.harness.model.descriptor.Descriptors.changed;
import static org.dsembench.harness.model.descriptor.Descriptors.scenario;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.model.generate.Simulated;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.statespace.StateSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LanguageTest {
    @Test
    void modelIsWrittenOutAsItWasMeant() {
        assertEquals("""
                covariate: age (participants)
                covariate: x (within)
                between: y1 = nu_i[1]
                between: y2 = nu_i[2]
                within: y1 ~ normal(eta, sigma)
                within: y2 ~ normal(eta, sigma)
                within: eta ~ normal(b * x + tanh(phi_i) * lag(eta), 1)
                initial: eta ~ normal(0, 1)
                participants: nu_i[1] ~ normal(nu[1], tau_nu[1])
                participants: nu_i[2] ~ normal(nu[2], tau_nu[2])
                participants: phi_i ~ normal(phi + b * age, 0.1)
                participants: cor(nu[1], phi) ~ lkj(2)
                prior: nu[1] ~ normal(0, 5)
                prior: nu[2] ~ normal(0, 5)
                prior: phi ~ normal(0, 1)
                prior: b ~ normal(0, 1)
                prior: sigma ~ half_normal(0, 1)
                prior: tau_nu[1] ~ half_cauchy(0, 2)
                prior: tau_nu[2] ~ half_cauchy(0, 2)
                """.lines().toList(), scenario(BASE).equations());
    }

    @Test
    void termsOfOneVariableAreCollected() {
        Model model = scenario(changed("b * x", "3 - (2 * lag(eta) - lag(y1, 3) + 1) * b / 4"))
                .model();
        Equation equation = model.variables().get(2).equation();
        // With b = 8 and phi = 0.
        ToDoubleFunction<Expression> leaves = leaf -> leaf instanceof Expression.ParameterValue ? 8 : 0;
        assertEquals(1, equation.intercept().evaluate(leaves));
        assertEquals(
                List.of("2 at 1: -4.0", "0 at 3: 2.0"),
                equation.terms().stream()
                        .map(term -> term.variable() + " at " + term.lag() + ": "
                                + term.coefficient().evaluate(leaves))
                        .toList());
    }

    static Stream<Arguments> savedForms() {
        return Stream.of(
                arguments("mark and CRLF", "\uFEFF" + BASE.replace("\n", "\r\n"), UTF_8),
                arguments("CR", BASE.replace("\n", "\r"), UTF_8),
                arguments("UTF-16", BASE, UTF_16),
                arguments(
                        "Windows-1252",
                        "# S\u00F8rensen\n" + BASE.replace("\"lkj(2)\"", "\u201Clkj(2)\u201D"),
                        Charset.forName("windows-1252")),
                arguments("tabs", BASE.replace("\n  ", "\n\t").replace(": ", ":\t"), UTF_8),
                arguments("no-break spaces", BASE.replace(' ', '\u00A0'), UTF_8),
                arguments("curly quotes", BASE.replaceAll("\"([^\"]*)\"", "\u201C$1\u201D"), UTF_8),
                arguments("no quotes", changed("\"nu[1], phi\"", "[nu[1], phi]").replace("\"", ""), UTF_8),
                arguments("typographic signs", changed("+ b * x", "\u2212 0 + b \u00D7 x"), UTF_8),
                arguments("exponents", changed("truth: 0.8", "truth: 8e-1"), UTF_8),
                arguments("Markdown fence", "```yaml\n" + BASE + "```\n", UTF_8),
                arguments("document marks", "---\n" + BASE + "...\n", UTF_8),
                arguments("aliases", changed("b: {", "b: &b {").replace("sigma: {", "sigma: {<<: *b, "), UTF_8));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("savedForms")
    void fileAsPeopleSaveItGivesTheCleanModel(String form, String text, Charset encoding, @TempDir Path folder)
            throws IOException {
        Experiment experiment = Experiment.load(Files.write(folder.resolve("my study.yml"), text.getBytes(encoding))
                .toString());
        assertEquals("my study", experiment.name());
        assertEquals(scenario(BASE).canonical(), scenario(experiment.source()).canonical(), form);
    }

    @Test
    void tabAmongBlanksIsReportedOnItsLine() {
        String message = assertThrows(InputException.class, () -> scenario(changed("  b: {", "\tb: {")))
                .getMessage();
        assertTrue(message.contains("line 9: this line is indented with a tab"), message);
    }

    @Test
    void wordsThatOlderYamlTakesForBooleansAreNames() {
        Scenario scenario = scenario(BASE.replaceAll("\\bb\\b", "no").replaceAll("\\beta\\b", "on"));
        assertEquals(0.1, scenario.truths().get("no"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A small model | Another title | true
            N: 3 | N: [3, 9] | true
            draws: 1000 | draws: 5 | true
            abs(phi) < 2 | (abs( phi ))<2.0 # kept | true
            abs(phi) < 2 | abs(phi) < 3 | false
            truth: 0.3 | truth: 0.31 | false
            lkj(2) | lkj(1) | false
            normal(0, 5) | normal(0, 6) | false
            sds: 0.1 | sds: 0.2 | false
            uniform(0, t) | uniform(1, t) | false
            sd: 0.1 | sd: 0.2 | false
            lag(eta) | lag(eta, 2) | false
            """)
    void canonicalTextChangesOnlyWithWhatDeterminesARun(String piece, String replacement, boolean same) {
        assertEquals(
                same,
                scenario(BASE)
                        .canonical()
                        .equals(scenario(changed(piece, replacement)).canonical()));
    }

    @Test
    void samplerCanBeListedTwiceAndQuickShortensBoth() {
        String source = BASE
                + "  long: {sampler: gibbs, draws: 1000 * N, warmup: 7, start: own}\nquick: {scale: 0.5, samplers: {long: {warmup: 3}}}";
        Scenario full = scenario(source);
        assertEquals(
                new SamplerEntry(
                        "long",
                        "gibbs",
                        Map.of("draws", 3000.0, "warmup", 7.0),
                        true,
                        24,
                        Map.of("draws", 24, "warmup", 24)),
                full.sampler("long"));
        Scenario quick = full.experiment().quick().scenario(full.condition());
        assertEquals(List.of(800, 400), List.of(full.defaultDraws(800), quick.defaultDraws(800)));
        assertEquals(
                List.of(Map.of("draws", 500.0), Map.of("draws", 1500.0, "warmup", 3.0)),
                quick.samplers().stream().map(SamplerEntry::settings).toList());
    }

    @Test
    void fixedFactorsReplaceTheGridsAndMissingnessNeedsNoDeclaration() {
        assertEquals(
                List.of("N=50,T=7,missing=0.1", "N=100,T=7,missing=0.1"),
                Experiment.load("ar1").conditions(Map.of("T", 7.0, "missing", 0.1)).stream()
                        .map(Condition::label)
                        .toList());
    }

    @Test
    void descriptorForFittingNeedsNoDesignOrTruth() {
        Experiment experiment = Experiment.parse("fit", "fit.yaml", """
                parameters: {mu: {prior: "normal(0, 1)"}}
                between: mood = mu
                within: mood ~ normal(0, 1)
                data:
                  missing: [-99, 9999]
                  columns: {mood: "Mood (0-10), pm"}
                """);
        assertEquals(
                Map.of(), experiment.candidates(Map.of()).get(0).resized(4, 9).truths());
        assertEquals(
                List.of(
                        new DataEntry("missing", List.of("-99", "9999"), 5),
                        new DataEntry("columns.mood", List.of("Mood (0-10), pm"), 6)),
                experiment.data());
    }

    static Stream<String> manualExamples() throws IOException {
        List<String> blocks = Pattern.compile("```yaml\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("../docs/descriptors.md")))
                .results()
                .map(match -> match.group(1))
                .toList();
        return blocks.stream().map(block -> {
            Map<String, String> sections =
                    block.contains("\nwithin:") ? new LinkedHashMap<>() : sections(blocks.get(0));
            sections.putAll(sections(block));
            return String.join("", sections.values());
        });
    }

    private static Map<String, String> sections(String text) {
        Map<String, String> sections = new LinkedHashMap<>();
        Pattern.compile("(?m)^(?=\\w+:)")
                .splitAsStream(text)
                .forEach(section -> sections.put(section.substring(0, section.indexOf(':')), section));
        return sections;
    }

    @ParameterizedTest(name = "example {index}")
    @MethodSource("manualExamples")
    void manualsExampleGivesDataOfItsModel(String source) {
        Scenario scenario = Experiment.parse("example", "example", source)
                .candidates(Map.of())
                .get(0)
                .resized(4, 15);
        Simulated simulated = Generator.simulateWithTruth(scenario, RandomSource.XO_SHI_RO_256_PP.create(1L));
        if (scenario.model().hasLimitedResponses()) {
            assertTrue(List.of(1.0, 2.0, 3.0, 4.0).contains(simulated.data().response(3, 0, 0)));
        } else {
            assertTrue(Double.isFinite(
                    new StateSpace(scenario.model(), simulated.data(), simulated.truth()).logLikelihood(3)));
        }
    }
}
