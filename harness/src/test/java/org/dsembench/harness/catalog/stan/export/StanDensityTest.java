package org.dsembench.harness.catalog.stan.export;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.catalog.stan.CmdStan;
import org.dsembench.harness.cli.Child;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.layout.Bounds;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/**
 * CmdStan's log density from an exported program is ours, up to a constant. A joint density is normal in the states, so
 * they are integrated out exactly, from Stan's gradients. With {@code -Dstan.all=true} it takes every bundled model, every
 * example and 20 random DSEMs, and otherwise a few.
 */
@Tag("external")
class StanDensityTest {
    private static final boolean ALL = Boolean.getBoolean("stan.all");
    private static final int PEOPLE = 3;
    private static final int OCCASIONS = 9;
    private static final int POINTS = 3;

    @TempDir
    Path folder;

    private record Case(String name, Model model, Dataset data, Point point) {}

    @Test
    void bothFormsHaveOurDensity() throws Exception {
        Optional<CmdStan> cmdStan = CmdStan.find();
        Assumptions.assumeTrue(cmdStan.isPresent(), "CmdStan is not installed");
        Map<String, Integer> sources = new LinkedHashMap<>();
        List<Executable> checks = new ArrayList<>();
        for (Case one : cases()) {
            for (StanForm form : StanForm.values()) {
                if (StanProgram.refusal(one.model, form).isPresent()) {
                    assertTrue(
                            form == StanForm.JOINT
                                    && Posterior.jointRefusal(one.model).isPresent(),
                            one.name);
                    continue;
                }
                StanProgram program = StanProgram.of(one.model, one.data, form);
                int index = sources.computeIfAbsent(program.source(List.of()), unused -> sources.size());
                checks.add(() -> compare(one, form, program, index));
            }
        }
        build(cmdStan.orElseThrow(), List.copyOf(sources.keySet()));
        assertAll(checks);
    }

    private static List<Case> cases() throws Exception {
        List<Experiment> experiments = new ArrayList<>(List.of(StanProgramTest.EVERYTHING));
        (ALL ? Experiment.BUNDLED : List.of("ar1", "cross-classified"))
                .forEach(name -> experiments.add(Experiment.load(name)));
        try (Stream<Path> examples = Files.list(Child.ROOT.resolve("experiments/examples"))) {
            examples.filter(file -> ALL && file.toString().endsWith(".yaml"))
                    .sorted()
                    .forEach(file -> experiments.add(Experiment.load(file.toString())));
        }
        experiments.removeIf(
                experiment -> experiment.candidates(Map.of()).get(0).model().hasLimitedResponses());
        List<Case> cases =
                new ArrayList<>(experiments.stream().map(StanDensityTest::of).toList());
        // The library's tests have the generator, and its module shares no test classes.
        URL[] library = {
            Child.ROOT.resolve("samplers/target/test-classes/").toUri().toURL()
        };
        try (URLClassLoader loader = new URLClassLoader(library, Model.class.getClassLoader())) {
            Class<?> random = loader.loadClass("org.dsembench.samplers.statespace.RandomDsem");
            for (long seed = 1; seed <= (ALL ? 20 : 2); seed++) {
                Object dsem = random.getMethod("of", long.class).invoke(null, seed);
                cases.add(new Case(
                        "random " + seed,
                        (Model) random.getMethod("model").invoke(dsem),
                        (Dataset) random.getMethod("data").invoke(dsem),
                        (Point) random.getMethod("point").invoke(dsem)));
            }
        }
        return cases;
    }

    /** Its last model, on arbitrary data with missing items, a break and a short series. */
    private static Case of(Experiment experiment) {
        List<Scenario> candidates = experiment.candidates(Map.of());
        Model model = candidates.get(candidates.size() - 1).model();
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
        double[][] responses = new double[model.indicators().length][PEOPLE * OCCASIONS];
        for (int u = 0; u < responses.length; u++) {
            boolean outcome = u >= model.seriesIndicators().length;
            Arrays.setAll(
                    responses[u],
                    cell -> cell > 23 || (outcome ? cell != 0 && cell != OCCASIONS : random.nextInt(5) == 0)
                            ? Double.NaN
                            : random.nextDouble(-2, 2));
        }
        double[][] covariates = new double[model.covariates().size()][PEOPLE * OCCASIONS];
        for (int c = 0; c < covariates.length; c++) {
            double[] values = random.doubles(PEOPLE * OCCASIONS, 0, 1).toArray();
            Level level = model.covariates().get(c).level();
            Arrays.setAll(
                    covariates[c],
                    cell -> values[
                            level == Level.PERSON ? cell / OCCASIONS : level == Level.TIME ? cell % OCCASIONS : cell]);
        }
        BitSet breaks = new BitSet();
        breaks.set(5);
        Point point = Point.filled(model, PEOPLE, OCCASIONS, 0);
        Arrays.setAll(point.parameters(), k -> {
            Prior prior = model.parameters().get(k).prior();
            return Bounds.constrain(prior, random.nextDouble(-0.3, 0.3) - (prior.lower() == 0 ? 1.5 : 0));
        });
        return new Case(experiment.name(), model, new Dataset(PEOPLE, OCCASIONS, responses, covariates, breaks), point);
    }

    /**
     * Builds all programs into one CmdStan, where the variable MODEL chooses. That, no optimisation and only one variant of
     * each density make it some ten times as fast.
     */
    private void build(CmdStan cmdStan, List<String> sources) throws IOException {
        StringBuilder all = new StringBuilder("#define USING_R\n");
        StringBuilder choice = new StringBuilder();
        for (int k = 0; k < sources.size(); k++) {
            Files.writeString(folder.resolve("m" + k + ".stan"), sources.get(k));
            Child.run(folder, cmdStan.home().resolve("bin/stanc"), "m" + k + ".stan")
                    .expect(0);
            all.append(Files.readString(folder.resolve("m" + k + ".hpp"))
                    .replace("using stan_model =", "using model_" + k + " =")
                    .replace("log_prob_impl<propto__, jacobian__>", "log_prob_impl<true, true>"));
            choice.append("case %d: return *new model_%d(data, seed, out);%n".formatted(k, k));
        }
        Files.writeString(folder.resolve("all.hpp"), all + """

                stan::model::model_base& new_model(stan::io::var_context& data, unsigned int seed, std::ostream* out) {
                  switch (std::atoi(std::getenv("MODEL"))) { %s }
                  std::abort();
                }
                stan::math::profile_map& get_stan_profile_data() { return m0_model_namespace::profiles__; }
                """.formatted(choice));
        Child make = Child.start(
                folder,
                cmdStan.environment(),
                "make",
                "-C",
                cmdStan.home(),
                "PRECOMPILED_HEADERS=false",
                "CXXFLAGS_PROGRAM=-O0 -w -fmax-errors=2",
                folder.resolve("all"));
        make.process().onExit().join();
        make.result().expect(0);
    }

    private void compare(Case one, StanForm form, StanProgram program, int index) throws IOException {
        Files.writeString(folder.resolve("data.json"), program.data(one.data).toJson());
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(2L);
        DoubleSummaryStatistics differences = new DoubleSummaryStatistics();
        for (int p = 0; p < POINTS; p++) {
            Point point = near(one, random);
            ModelDensity density = Posterior.marginal(new Problem(one.model, one.data, unused -> point, 1))
                    .density();
            double ours = density.evaluateWithoutGradient(density.start(random));
            Files.writeString(
                    folder.resolve("init.json"), program.initial(point).toJson());
            List<String[]> draw = stan(
                    index,
                    "sample",
                    "algorithm=fixed_param",
                    "num_warmup=0",
                    "num_samples=1",
                    "adapt",
                    "engaged=0",
                    "init=init.json");
            Evaluator evaluator = new Evaluator(one.model, one.data, point);
            for (int q = 0; q < one.model.reported().size(); q++) {
                int column = List.of(draw.get(0))
                        .indexOf(program.reported()
                                .get(q)
                                .replaceAll("[\\[,]", ".")
                                .replace("]", ""));
                assertEquals(
                        evaluator.value(one.model.reported().get(q).value(), 0, 0),
                        Double.parseDouble(draw.get(1)[column]),
                        1e-12,
                        one.name);
            }
            differences.accept(marginal(one, index) - ours);
        }
        double spread = differences.getMax() - differences.getMin();
        System.out.printf("%s, %s: %.1e%n", one.name, form.label(), spread);
        assertEquals(0, spread, 1e-8, one.name + ", " + form.label());
    }

    /** At the draw in output.csv, whose states become zero and then each unit vector in turn. */
    private double marginal(Case one, int index) throws IOException {
        Files.move(folder.resolve("output.csv"), folder.resolve("draw.csv"), StandardCopyOption.REPLACE_EXISTING);
        List<String> lines = Files.readAllLines(folder.resolve("draw.csv"));
        List<String[]> draw = table(lines);
        int dimension = stan(index, "log_prob", "constrained_params=draw.csv").get(0).length - 1;
        int known = (int) Layout.unknowns(one.model, one.data.participants(), one.data.occasions());
        int states = dimension - known;
        int first = known
                + (int) Stream.of(draw.get(0))
                        .filter(name -> name.endsWith("__"))
                        .count();
        List<String> points = new ArrayList<>(lines.subList(0, lines.indexOf(String.join(",", draw.get(1)))));
        for (int unit = -1; unit < states; unit++) {
            for (int k = 0; k < states; k++) {
                draw.get(1)[first + k] = k == unit ? "1" : "0";
            }
            points.add(String.join(",", draw.get(1)));
        }
        Files.write(folder.resolve("draw.csv"), points);
        double[][] rows = stan(index, "log_prob", "constrained_params=draw.csv").stream()
                .skip(1)
                .map(row -> Stream.of(row).mapToDouble(Double::parseDouble).toArray())
                .toArray(double[][]::new);
        if (states == 0) {
            return rows[0][0];
        }
        double[] slope = Arrays.copyOfRange(rows[0], 1 + known, 1 + dimension);
        double[][] precision = new double[states][states];
        for (int unit = 0; unit < states; unit++) {
            for (int k = 0; k < states; k++) {
                precision[unit][k] = slope[k] - rows[1 + unit][1 + known + k];
                precision[k][unit] = precision[unit][k];
            }
        }
        CholeskyDecomposition factor = new CholeskyDecomposition(new Array2DRowRealMatrix(precision));
        ArrayRealVector gradient = new ArrayRealVector(slope);
        return rows[0][0]
                + gradient.dotProduct(factor.getSolver().solve(gradient)) / 2
                - Math.log(factor.getDeterminant()) / 2;
    }

    private static Point near(Case one, UniformRandomProvider random) {
        Point point = Point.filled(one.model, one.data.participants(), one.data.occasions(), 0);
        Arrays.setAll(point.parameters(), k -> {
            Prior prior = one.model.parameters().get(k).prior();
            return Bounds.constrain(
                    prior, Bounds.unconstrain(prior, one.point.parameters()[k]) + random.nextDouble(-0.1, 0.1));
        });
        Stream.of(Level.PERSON, Level.TIME)
                .flatMap(level -> Stream.of(point.deviates(level)))
                .forEach(deviates -> Arrays.setAll(deviates, unit -> random.nextDouble(-1, 1)));
        return point;
    }

    private List<String[]> stan(int index, String... method) throws IOException {
        Child.start(
                        folder,
                        Map.of("MODEL", Integer.toString(index)),
                        folder.resolve("all"),
                        List.of(method),
                        "data",
                        "file=data.json",
                        "random",
                        "seed=1",
                        "output",
                        "sig_figs=18")
                .result()
                .expect(0);
        return table(Files.readAllLines(folder.resolve("output.csv")));
    }

    private static List<String[]> table(List<String> lines) {
        return lines.stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .map(line -> line.split(",", -1))
                .toList();
    }
}
