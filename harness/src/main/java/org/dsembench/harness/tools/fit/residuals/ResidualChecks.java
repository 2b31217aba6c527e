package org.dsembench.harness.tools.fit.residuals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.moment.Kurtosis;
import org.apache.commons.math3.stat.descriptive.moment.Skewness;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.dataset.time.DayLayout;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.run.FinishedRun;
import org.dsembench.harness.tools.fit.advice.Topic;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.samplers.compile.LatentResponses;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.statespace.OneStepErrors;
import org.dsembench.samplers.statespace.StateSpace;

/**
 * Tests whether a fit's one-step errors are the independent standard normals that the model says they are.
 *
 * <p>They are exactly that at a draw from the posterior, even for a person with three responses, whereas at the posterior
 * mean they are too small and negatively correlated. Each {@link ErrorCheck}'s sums are averaged over several draws. That gives
 * the score of the marginal likelihood for the term that the model might lack, with the people's effects integrated out.
 */
public final class ResidualChecks {
    /** The most that any check fails under the right model. Bonferroni's rule divides it among families and their checks. */
    public static final double FALSE_ALARM_RATE = 0.02;

    /** Beyond this R-hat, the errors may show where the chains were and not what the model lacks. */
    private static final double MAX_RHAT = 1.5;

    /** The number of posterior draws, among which the people take turns. */
    private static final int DRAWS = 16;

    private static final int MIN_DRAWS_PER_PERSON = 2;

    /** Large data get fewer draws per person, so that the filter takes about this many steps of one variable in all. */
    private static final double STEPS = 400_000;

    /** Setting up a person's equations costs about as much as this many steps. */
    private static final int STEPS_PER_PERSON = 20;

    /** With fewer people than this, their series are cut into stretches, so that the tests have enough clusters. */
    private static final int MIN_PEOPLE_AS_CLUSTERS = 40;

    private static final int MIN_STRETCHES = 8;
    private static final int MIN_STRETCHES_IN_ALL = 160;

    private final Model model;
    private final LabelledData input;
    private final Dataset data;

    /** The number of indicators that are checked. Modelled covariates follow them, and serve only as predictors. */
    private final int responses;

    private final List<Point> draws;
    private final int drawsPerPerson;

    /** The number of clusters into which each person's series is cut. */
    private final int stretches;

    /** The standardised errors at one draw, by response, person and occasion. */
    private final double[][][] errors;

    private final List<CheckOutcome> results;
    private final List<Warning> warnings;

    /** @param points draws from the posterior, with the people's effects */
    ResidualChecks(Scenario scenario, LabelledData input, List<Point> points) {
        model = scenario.model();
        this.input = input;
        data = input.data();
        responses = model.seriesIndicators().length
                - scenario.modelledCovariates().names().size();
        draws = IntStream.range(0, DRAWS)
                .mapToObj(k -> points.get((2 * k + 1) * points.size() / (2 * DRAWS)))
                .toList();
        double steps = IntStream.range(0, data.participants())
                        .mapToDouble(person -> data.length(person) + STEPS_PER_PERSON)
                        .sum()
                * model.variables().size();
        drawsPerPerson = (int) Math.max(MIN_DRAWS_PER_PERSON, Math.min(DRAWS, STEPS / steps));
        errors = new double[responses][data.participants()][0];
        long randomWalks = IntStream.range(0, model.variables().size())
                .filter(this::isRandomWalk)
                .count();
        int[][] answered = IntStream.range(0, data.participants())
                .mapToObj(person -> answered(person, randomWalks))
                .toArray(int[][]::new);
        stretches = stretches(answered);
        results = test(sumProducts(answered));
        warnings = new ResidualAdvice(model, input, responses).warnings(failures());
    }

    /**
     * The checks of a finished run. There are none unless it has the people's effects, from Markov chains that are near the
     * posterior.
     */
    public static Optional<ResidualChecks> of(Scenario scenario, LabelledData input, FinishedRun run) {
        List<Point> points =
                run.chains().stream().flatMap(chain -> chain.points().stream()).toList();
        Health health = run.run().health();
        return points.isEmpty() || health.kind() != Health.Kind.MARKOV || health.rhat() > MAX_RHAT
                ? Optional.empty()
                : Optional.of(new ResidualChecks(scenario, input, points));
    }

    /** Every check's result, from the strongest evidence of a misfit to the weakest. */
    public List<CheckOutcome> results() {
        return results;
    }

    /** The checks that failed, in the same order, except that slight misfits come last. */
    public List<CheckOutcome> failures() {
        return results.stream()
                .filter(CheckOutcome::failed)
                .sorted(Comparator.comparing(CheckOutcome::isSlight))
                .toList();
    }

    /** What the failed checks mean, and what to change. */
    List<Warning> warnings() {
        return warnings;
    }

    /** The warnings from before sampling and then these. One about the stated start is not repeated. */
    public List<Warning> addTo(List<Warning> earlier) {
        boolean aboutStart =
                failures().stream().limit(1).anyMatch(clearest -> clearest.aspect().family == Aspect.Family.STARTS);
        return Stream.concat(
                        earlier.stream().filter(warning -> !(aboutStart && warning.topic() == Topic.INITIAL)),
                        warnings.stream())
                .toList();
    }

    /** A response's standardised errors at one draw, by person and occasion. They are NaN where it is missing. */
    public double[][] errors(int response) {
        return errors[response];
    }

    public LabelledData input() {
        return input;
    }

    /** The steps from one day's first beep to the next day's, or 1 if the file has no days of beeps. */
    public static int stepsPerDay(LabelledData input) {
        return input.origin().days().map(DayLayout::stepsPerDay).orElse(1);
    }

    private static int stretches(int[][] answered) {
        int meanLength =
                Arrays.stream(answered).mapToInt(occasions -> occasions.length).sum() / answered.length;
        return answered.length >= MIN_PEOPLE_AS_CLUSTERS || meanLength < MIN_STRETCHES
                ? 1
                : Math.min(meanLength, Math.max(MIN_STRETCHES, MIN_STRETCHES_IN_ALL / answered.length));
    }

    private List<ErrorCheck> sumProducts(int[][] answered) {
        CheckList list = new CheckList(model, data, responses, stepsPerDay(input), answered, draws);
        List<Dataset> completed = LatentResponses.complete(model, data, draws);
        for (int k = 0; k < DRAWS; k++) {
            IntFunction<OneStepErrors> filter =
                    new StateSpace(model.ofLatentResponses(), completed.get(k), draws.get(k)).errors(responses);
            for (int person = 0; person < answered.length; person++) {
                // People take turns with the draws, which averages out the draws' noise in the population parameters.
                if ((person + k) * drawsPerPerson % DRAWS < drawsPerPerson && answered[person].length > 0) {
                    add(new PersonErrors(person, answered[person], filter.apply(person)), list.products);
                }
            }
        }
        return list.checks;
    }

    /**
     * The occasions with a response. A random walk starts at an unknown level, which is only said to be normal, so as many
     * of a series' first responses are left out as the model has random walks.
     */
    private int[] answered(int person, long randomWalks) {
        IntStream.Builder occasions = IntStream.builder();
        int seen = 0;
        for (int t = 0; t < data.length(person); t++) {
            seen = data.position(t) == 0 ? 0 : seen;
            if (data.isAnswered(person, t, responses) && seen++ >= randomWalks) {
                occasions.add(t);
            }
        }
        return occasions.build().toArray();
    }

    private boolean isRandomWalk(int variable) {
        return model.variables().get(variable).equation().terms().stream()
                .anyMatch(term ->
                        term.variable() == variable && term.coefficient().is(1));
    }

    private void add(PersonErrors person, List<Products> sums) {
        for (Products products : sums) {
            products.add(person, stretches);
        }
        for (int u = 0; u < responses; u++) {
            errors[u][person.person()] = person.errors().standardised()[u];
        }
    }

    private List<CheckOutcome> test(List<ErrorCheck> checks) {
        Map<ErrorCheck, Evidence> tests = new LinkedHashMap<>();
        checks.forEach(
                check -> check.test(drawsPerPerson, stretches).ifPresent(evidence -> tests.put(check, evidence)));
        Map<Aspect.Family, Long> familySizes = tests.keySet().stream()
                .collect(Collectors.groupingBy(check -> check.aspect().family, Collectors.counting()));
        List<CheckOutcome> tested = new ArrayList<>();
        tests.forEach((check, evidence) -> {
            double adjustedP = evidence.p() * familySizes.size() * familySizes.getOrDefault(check.aspect().family, 1L);
            tested.add(new CheckOutcome(
                    check.aspect(),
                    check.response(),
                    check.other(),
                    check.lag(),
                    size(check, evidence.statistic()),
                    evidence.statistic(),
                    Math.min(1, adjustedP)));
        });
        tested.sort(Comparator.comparingDouble(CheckOutcome::adjustedP)
                .thenComparingDouble(result -> -Math.abs(result.statistic())));
        return List.copyOf(tested);
    }

    private double size(ErrorCheck check, double t) {
        Products products = check.products();
        return switch (check.aspect().size) {
            case SHIFT -> products.slope();
            case SD_CHANGE -> Math.sqrt(Math.max(0, 1 + products.slope())) - 1;
            case CORRELATION -> products.correlation();
            case PARTIAL_CORRELATION -> t / Math.sqrt(t * t + products.count() / drawsPerPerson);
            case SD_BETWEEN_PEOPLE -> products.sdBetweenPeople();
            case SKEWNESS -> new Skewness().evaluate(pooledErrors(check.response()));
            case KURTOSIS -> new Kurtosis().evaluate(pooledErrors(check.response()));
        };
    }

    /** All of a response's standardised errors at one draw. */
    public double[] pooledErrors(int response) {
        return Arrays.stream(errors[response])
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .toArray();
    }
}
