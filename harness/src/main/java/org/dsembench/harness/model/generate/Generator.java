package org.dsembench.harness.model.generate;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.ComputedCovariates;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Days;
import org.dsembench.harness.model.descriptor.MissingRules;
import org.dsembench.harness.model.descriptor.Noise;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.descriptor.SeriesDraws;
import org.dsembench.harness.model.descriptor.Simulation;
import org.dsembench.harness.model.formula.RandomFunctions;
import org.dsembench.harness.model.lower.Outcomes;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Variable;
import org.dsembench.samplers.statespace.Residuals;
import org.dsembench.samplers.statespace.StateSpace;
import org.ejml.data.DMatrixRMaj;

/** Simulates data from equations 2.1 to 2.4. One stream of random numbers gives the same bits on every machine. */
public final class Generator {
    private static final int MAXIMUM_ATTEMPTS = 10_000;

    /** A series that exceeds this has exploded. The square of this value is still finite. */
    private static final double LARGEST_VALUE = 1e100;

    /** The equations that hold at one position, and the order in which they can be solved. */
    private record Stage(List<Equation> equations, List<Correlation> correlations, List<Integer> order) {}

    /** A stage's formulas as numbers, by variable, for one participant and occasion. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Occasion(
            Stage stage, DMatrixRMaj factor, double[] between, double[] intercepts, double[][] coefficients) {}

    private final Scenario scenario;
    private final Model model;
    private final int participants;
    private final int occasions;
    private final Days days;
    private final RandomFunctions draws;
    private final Noise noise;
    private final double[][][] responses;

    private final double[][] states;

    /**
     * The offset from one participant's states to the next one's. It is zero if states are not kept, so that all share
     * one buffer.
     */
    private final int stateStride;

    private final Dataset frame;
    private final Point point;
    private final Evaluator values;

    private Generator(
            Scenario scenario, double[] parameters, Noise noise, boolean keepStates, UniformRandomProvider random) {
        this.scenario = scenario;
        this.noise = noise;
        model = scenario.model();
        participants = scenario.condition().participants();
        days = scenario.simulation().days();
        occasions = days.occasions();
        draws = new RandomFunctions(random);
        stateStride = keepStates || !scenario.simulation().missingness().isEmpty() ? occasions : 0;
        requireMemory();
        responses = new double[model.indicators().length][participants][occasions];
        Arrays.stream(responses).flatMap(Arrays::stream).forEach(series -> Arrays.fill(series, Double.NaN));
        states = new double[model.variables().size()][(participants - 1) * stateStride + occasions];
        // Formulas read only the covariates of this view. Every outcome is missing in it, and so stands for its effect.
        frame = ComputedCovariates.addTo(
                Dataset.byPerson(occasions, new double[responses.length][participants][0], covariates(), days.breaks()),
                model);
        point = Point.filled(model, participants, occasions, 0);
        System.arraycopy(parameters, 0, point.parameters(), 0, point.parameters().length);
        values = new Evaluator(model, frame, point);
    }

    /** One dataset at the true values. It throws an {@code InputException} if the descriptor's rules allow none. */
    public static Dataset simulate(Scenario scenario, UniformRandomProvider random) {
        return simulateWithDeviations(scenario, random).data();
    }

    /**
     * One dataset with its true random effects. It leaves out the latent states, which take more memory than the data.
     */
    public static Simulated simulateWithDeviations(Scenario scenario, UniformRandomProvider random) {
        return simulate(scenario, false, random);
    }

    /** One dataset with its true random effects and latent states. */
    public static Simulated simulateWithTruth(Scenario scenario, UniformRandomProvider random) {
        return simulate(scenario, true, random);
    }

    private static Simulated simulate(Scenario scenario, boolean keepStates, UniformRandomProvider random) {
        Simulation rules = scenario.simulation();
        Generator generator = new Generator(scenario, rules.truth(), rules.noise(), keepStates, random);
        generator.drawAll(true);
        generator.blankByRules();
        return generator.result();
    }

    /**
     * One dataset from exactly the model that samplers fit, as calibration needs: the noise is normal, and no
     * participant is drawn again. Missing values copy their pattern from an independent dataset, so that it says
     * nothing about this one.
     *
     * @param parameters in the order of {@link Model#parameters()}
     */
    public static Simulated simulateAt(Scenario scenario, double[] parameters, UniformRandomProvider random) {
        Generator generator = new Generator(scenario, parameters, Noise.NORMAL, true, random);
        generator.drawAll(false);
        if (!scenario.simulation().missingness().isEmpty()) {
            generator.blankLike(simulate(scenario, random));
        } else {
            generator.blankByRules();
        }
        return generator.result();
    }

    private void drawAll(boolean redraw) {
        for (int e = 0; e < model.timeEffects().size(); e++) {
            String name = model.timeEffects().get(e).name();
            Arrays.setAll(point.deviates(Level.TIME)[e], t -> noise.draw(name, draws));
        }
        int[] indicators = model.indicators();
        StateSpace system = new StateSpace(model, frame, point);
        List<List<Stage>> stages =
                model.startAndRestart(frame).stream().map(Generator::stages).toList();
        boolean constant = model.timeEffects().isEmpty()
                && model.covariates().stream().allMatch(covariate -> covariate.level() == Level.PERSON);
        for (int person = 0; person < participants; person++) {
            drawParticipant(person, system, redraw);
            IdentityHashMap<Stage, Occasion> known = new IdentityHashMap<>();
            Evaluator forAllOccasions = values.remembering();
            for (int t = 0; t < occasions; t++) {
                List<Stage> series = stages.get(frame.followsBreak(t) ? stages.size() - 1 : 0);
                Stage stage = series.get(Math.min(frame.position(t), series.size() - 1));
                Occasion occasion = constant ? known.get(stage) : null;
                if (occasion == null) {
                    occasion = occasion(stage, constant ? forAllOccasions : values.remembering(), person, t);
                    known.put(stage, occasion);
                }
                draw(occasion, person, t);
                for (int u = 0; u < indicators.length; u++) {
                    respond(u, indicators[u], occasion.between()[indicators[u]], person, t);
                }
            }
        }
    }

    private void respond(int indicator, int v, double between, int person, int t) {
        Variable variable = model.variables().get(v);
        if (variable.outcome() && t > 0) {
            return;
        }
        int cell = person * stateStride + t;
        if (variable.outcome()) {
            // An outcome that predicts something has been drawn already, as an effect.
            int effect = model.personEffects().stream()
                    .map(Effect::name)
                    .toList()
                    .indexOf(Outcomes.effectName(variable.name()));
            if (effect >= 0) {
                states[v][cell] = values.value(new Expression.EffectValue(Level.PERSON, effect), person, 0) - between;
            }
        }
        responses[indicator][person][t] = variable.response()
                .seen(
                        bounded(between + states[v][cell], v, person, t),
                        threshold -> values.value(threshold, person, t));
    }

    private void blankByRules() {
        Missingness.apply(
                Arrays.copyOf(responses, model.seriesIndicators().length), scenario.condition(), days, draws.random());
        MissingRules rules = scenario.simulation().missingness();
        for (int person = 0; person < participants && !rules.isEmpty(); person++) {
            new MissingByRules(model, values, states, responses, days, person).apply(rules, draws);
        }
    }

    private void blankLike(Dataset other) {
        for (int u = 0; u < responses.length; u++) {
            for (int person = 0; person < participants; person++) {
                for (int t = 0; t < occasions; t++) {
                    if (Double.isNaN(other.response(person, t, u))) {
                        responses[u][person][t] = Double.NaN;
                    }
                }
            }
        }
    }

    private Simulated result() {
        Dataset data = frame.withResponses(responses);
        ZeroSds.refusal(model, data, point).ifPresent(reason -> {
            throw failure(reason);
        });
        return new Simulated(data, stateStride > 0 ? point.withStates(states) : point);
    }

    private static List<Stage> stages(Model model) {
        return IntStream.rangeClosed(0, model.maximumLag())
                .mapToObj(position -> new Stage(
                        model.variables().stream().map(v -> v.at(position)).toList(),
                        model.correlationsAt(position),
                        Arrays.stream(model.orderAt(position)).boxed().toList()))
                .toList();
    }

    private double[][][] covariates() {
        double[][] columns = new double[model.givenCovariates().size()][participants * occasions];
        for (int c = 0; c < columns.length; c++) {
            Level level = model.covariates().get(c).level();
            SeriesDraws series = new SeriesDraws(draws, days);
            for (int cell = 0; cell < columns[c].length; cell++) {
                int person = cell / occasions;
                int t = cell % occasions;
                int first = switch (level) {
                    case PERSON -> person * occasions;
                    case TIME -> t;
                    case WITHIN -> cell;
                };
                columns[c][cell] = first < cell
                        ? columns[c][first]
                        : scenario.simulation().covariate(c, person, t, other -> columns[other][first], series);
            }
        }
        return IntStream.range(0, columns.length)
                .mapToObj(c -> ComputedCovariates.byPerson(
                        model.covariates().get(c).level(), participants, occasions, cell -> columns[c][cell]))
                .toArray(double[][][]::new);
    }

    private void drawParticipant(int person, StateSpace system, boolean redraw) {
        Simulation rules = scenario.simulation();
        for (int attempt = 0; attempt < MAXIMUM_ATTEMPTS; attempt++) {
            for (int e = 0; e < model.personEffects().size(); e++) {
                point.deviates(Level.PERSON)[e][person] =
                        noise.draw(model.personEffects().get(e).name(), draws);
            }
            DoubleSupplier radius = () -> system.spectralRadius(person);
            if (!redraw || rules.accepts(value -> values.value(value, person, 0), radius)) {
                return;
            }
        }
        throw rules.neverAccepted(MAXIMUM_ATTEMPTS, scenario.condition());
    }

    private Occasion occasion(Stage stage, Evaluator here, int person, int t) {
        DMatrixRMaj factor = Residuals.factor(stage.equations(), stage.correlations(), here, person, t)
                .orElseThrow(() ->
                        failure("the residual correlations of participant %s on occasion %s do not form a positive"
                                        .formatted(person + 1, t + 1)
                                + " definite matrix. Change the true values, or use an lkj prior"));
        ToDoubleFunction<Expression> value = formula -> here.value(formula, person, t);
        return new Occasion(
                stage,
                factor,
                model.variables().stream()
                        .map(Variable::between)
                        .mapToDouble(value)
                        .toArray(),
                stage.equations().stream()
                        .map(Equation::intercept)
                        .mapToDouble(value)
                        .toArray(),
                stage.equations().stream()
                        .map(equation -> equation.terms().stream()
                                .map(Equation.Term::coefficient)
                                .mapToDouble(value)
                                .toArray())
                        .toArray(double[][]::new));
    }

    private void draw(Occasion occasion, int person, int t) {
        double[] shocks = new double[states.length];
        Arrays.setAll(shocks, v -> noise.draw(model.variables().get(v).name(), draws));
        int cell = person * stateStride + t;
        for (int v : occasion.stage().order()) {
            List<Equation.Term> terms = occasion.stage().equations().get(v).terms();
            double value = occasion.intercepts()[v];
            for (int k = 0; k < terms.size(); k++) {
                value += occasion.coefficients()[v][k]
                        * states[terms.get(k).variable()][cell - terms.get(k).lag()];
            }
            for (int other = 0; other <= v; other++) {
                value += occasion.factor().get(v, other) * shocks[other];
            }
            states[v][cell] = bounded(value, v, person, t);
        }
    }

    private double bounded(double value, int variable, int person, int t) {
        if (!(Math.abs(value) < LARGEST_VALUE)) {
            throw failure(
                    "%s of participant %s is %s on occasion %s. "
                                    .formatted(model.variables().get(variable).name(), person + 1, value, t + 1)
                            + (Double.isNaN(value)
                                    ? "Check the arguments of log and sqrt"
                                    : "If the series explodes, change the true values or add 'redraw_until: spectral_radius < 1'"));
        }
        return value;
    }

    private void requireMemory() {
        long columns = (stateStride > 0 ? model.variables().size() : 0)
                + model.indicators().length
                + 2L * model.covariates().size();
        long bytes = Double.BYTES
                * (columns * participants * occasions
                        + (long) model.personEffects().size() * participants
                        + (long) model.timeEffects().size() * occasions);
        long heap = Runtime.getRuntime().maxMemory();
        if (bytes > heap / 2) {
            throw failure("simulating a dataset takes %s MB, more than half of Java's heap of %s MB"
                    .formatted(bytes >> 20, heap >> 20));
        }
    }

    private InputException failure(String message) {
        Condition condition = scenario.condition();
        return new InputException(scenario.experiment().file() + ", with " + condition.label() + ": " + message);
    }
}
