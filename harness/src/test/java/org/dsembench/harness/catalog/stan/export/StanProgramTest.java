package org.dsembench.harness.catalog.stan.export;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Variable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StanProgramTest {
    /** What the bundled and the random models lack, with names that Stan or the program wants for itself. */
    static final Experiment EVERYTHING = Experiment.parse("everything", "everything.yaml", """
            title: "$N */ and\\na new line"
            design: {N: 4, T: 6}
            covariates:
              position: {level: within, simulate: "normal(0, 1)"}
            parameters:
              mu[1:2]: {prior: flat, truth: 1, participants: {truth: 0.5}}
              phi[1:2]: {prior: "truncated(normal(0, 1), -inf, 0.9)", truth: 0.2}
              lambda[1]: {fixed: 1}
              lambda[2]: {prior: "inverse_gamma(3, 2)", truth: 0.8}
              data, state, R, é: {prior: "uniform(-0.5, 0.5)", truth: 0.1}
              sd: {prior: "on_variance(inverse_gamma(2, 1))", truth: 1}
            between:
              - y[u] = mu[u] + R * sin(t) for u in 1:2
              - outcome ~ normal(data * mu[1], sd)
            within:
              - y[u] ~ normal(lambda[u] * eta, sd) for u in 1:2
              - eta ~ normal(0.3 * phi[1] * lag(eta) + state * lag(eta, 2) + phi[2] * lag(position) + é * position, 1)
            initial: ["eta ~ normal(0, 2)"]
            correlations:
              - {participants: mu, prior: "inverse_wishart(1, 4)", truth: 0.3}
            """);

    @TempDir
    Path folder;

    @Test
    void exportWritesTheDataInLongFormAndKeepsAFileThatIsInTheWay() throws IOException {
        Path data = Files.writeString(
                folder.resolve("diary.csv"), "who,time,mood\na,1,2.5\na,3,-1\nb,1,0.25\nb,2,4\nb,3,NA\n");
        Files.writeString(folder.resolve("model.stan"), "mine");
        Result.of("export", "ar1", data, "--to", "stan-jont").expect(2, "Did you mean 'stan-joint'");
        Result.of("export", "ar1", data, "--id", "who", "--columns", "mood", "--to", "stan-joint", "--out", folder)
                .expect(0);
        assertEquals("mine", Files.readString(folder.resolve("model.stan.bak")));
        assertTrue(Files.readString(folder.resolve("model.stan")).contains("  real<lower=0> tau_phi;\n"));
        assertEquals("""
                {
                  "N": 2,
                  "T": 3,
                  "U": 1,
                  "R": 5,
                  "occasions": [3, 2],
                  "before": [0, 3],
                  "position": [0, 1, 2],
                  "y": [[2.5], [0], [-1], [0.25], [4]],
                  "observed": [[1], [0], [1], [1], [1]]
                }
                """, Files.readString(folder.resolve("data.json")));
    }

    @Test
    void populationParametersHaveOurNamesWhereStanAllowsThem() {
        for (Experiment experiment : Stream.concat(
                        Stream.of(EVERYTHING), Experiment.BUNDLED.stream().map(Experiment::load))
                .toList()) {
            Model model = experiment.candidates(Map.of()).get(0).model();
            if (model.hasLimitedResponses()) {
                assertTrue(StanProgram.refusal(model, StanForm.KALMAN)
                        .orElseThrow()
                        .contains("ordinal"));
                continue;
            }
            List<String> expected = model.reported().stream()
                    .map(Quantity::name)
                    .map(name -> Map.of("data", "data_", "é", "e").getOrDefault(name, name))
                    .toList();
            for (StanForm form : StanForm.values()) {
                assertEquals(
                        expected,
                        StanProgram.of(model, new Dataset(1, 1, new double[1][1], new double[0][], new BitSet()), form)
                                .reported());
            }
        }
    }

    @Test
    void aModelWithoutAJointDensityIsRefusedWithTheReason() {
        Expression zero = Expression.of(0);
        Equation copy = new Equation(zero, List.of(new Equation.Term(1, 1, Expression.of(1))), zero);
        Equation noise = new Equation(zero, List.of(), Expression.of(1));
        List<Variable> late =
                List.of(new Variable("y", true, zero, copy, noise), new Variable("eta", false, zero, noise, null));
        Model model = new Model(List.of(), List.of(), List.of(), List.of(), late, List.of(), List.of());
        assertEquals(Optional.empty(), StanProgram.refusal(model, StanForm.KALMAN));
        assertTrue(StanProgram.refusal(model, StanForm.JOINT).orElseThrow().startsWith("y has no error"));
    }

    /**
     * An export must not leave out a part of a model. A part that is added to the library fails this test until the
     * exporter writes it or refuses it, and it is listed here.
     */
    @Test
    void everyPartOfAModelIsWrittenOrRefused() {
        Set<String> found = new TreeSet<>();
        addParts(Model.class, found);
        assertEquals("""
                Beta(alpha, beta, lower, upper)
                Binary(operator, left, right)
                Call(transform, argument)
                Censored(lower, upper)
                Constant(value)
                Correlation(first, second, value, initial)
                Covariate(name, level, formula)
                CovariateValue(index)
                Deviate(level, index)
                Effect(name, location, scale)
                EffectValue(level, index)
                Equation(intercept, terms, sd)
                Flat(lower, upper)
                Gamma(shape, rate)
                InverseGamma(shape, scale, power)
                Model(parameters, personEffects, timeEffects, covariates, variables, correlations, reported)
                Normal()
                Normal(mean, sd, lower, upper)
                Ordinal(categories, thresholds, prior)
                Parameter(name, prior)
                ParameterValue(index)
                Quantity(name, value)
                StudentT(degrees, location, scale, lower, upper)
                Term(variable, lag, coefficient)
                Variable(name, observed, between, equation, initial, opening, restart, outcome, response)""", String.join("\n", found));
    }

    /** Adds every record that a value of the type can hold, with its components. */
    private static void addParts(Type type, Set<String> found) {
        if (type instanceof ParameterizedType list) {
            addParts(list.getActualTypeArguments()[0], found);
        } else if (type instanceof Class<?> choice && choice.isSealed()) {
            Arrays.stream(choice.getPermittedSubclasses()).forEach(kind -> addParts(kind, found));
        } else if (type instanceof Class<?> part && part.isRecord()) {
            List<RecordComponent> components = List.of(part.getRecordComponents());
            String names = components.stream().map(RecordComponent::getName).collect(Collectors.joining(", "));
            if (found.add(part.getSimpleName() + "(" + names + ")")) {
                components.forEach(component -> addParts(component.getGenericType(), found));
            }
        }
    }
}
