package org.dsembench.harness.tools.fit.estimates;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.samplers.compile.draws.DrawVector;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Variable;

/** Works out the {@link Standardised} paths of a model from draws that include each person's random effects. */
public final class Standardiser {
    /** Draws are thinned so that draws × people × variables × occasions is at most about this. */
    private static final double MAXIMUM_WORK = 1e8;

    /** The stationary variances cost as much to compute as this many occasions. */
    private static final int OCCASIONS_PER_SOLUTION = 100;

    private static final int MINIMUM_DRAWS = 400;

    private record Row(String name, Function<WithinPerson, DrawVector> value) {}

    private final Model model;
    private final Dataset data;
    private final List<Row> rows = new ArrayList<>();
    private long personDraws;
    private long nonStationary;

    private Standardiser(Model model, LabelledData input) {
        this.model = model;
        data = input.data();
        int[] variables = IntStream.range(0, model.variables().size())
                .filter(v -> !model.variables().get(v).outcome()
                        && !isCopy(v)
                        && !input.origin().rows().modelledCovariates().contains(name(v)))
                .toArray();
        for (int v : variables) {
            addPaths(v);
            IntStream.range(0, model.covariates().size()).forEach(x -> addCovariate(v, x));
        }
        Arrays.stream(variables).forEach(this::addExplainedShare);
    }

    /** The standardised paths, from chains that have equally many points. */
    public static Standardised of(Model model, LabelledData input, List<List<Point>> chains) {
        Standardiser standardiser = new Standardiser(model, input);
        return standardiser.rows.isEmpty() ? Standardised.NONE : standardiser.summarise(chains);
    }

    /** Whether a variable only copies another, as in y1 = eta. Its standardised path is 1 by definition. */
    private boolean isCopy(int v) {
        Equation equation = model.variables().get(v).equation();
        return equation.isExact()
                && equation.terms().size() == 1
                && !model.variesWithTime(
                        equation.intercept().plus(model.variables().get(v).between()));
    }

    /** Adds a row for each predictor of a variable. Terms with the same predictor make one path. */
    private void addPaths(int v) {
        List<Equation.Term> terms = model.variables().get(v).equation().terms();
        Map<String, List<Integer>> byPredictor = IntStream.range(0, terms.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        k -> FormulaShapes.lagged(
                                name(terms.get(k).variable()), terms.get(k).lag()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        byPredictor.forEach((predictor, termIndices) -> {
            Equation.Term term = terms.get(termIndices.get(0));
            rows.add(new Row(
                    name(v) + "~" + predictor,
                    person -> termIndices.stream()
                            .map(k -> person.coefficient(v, k))
                            .reduce(DrawVector.ZERO, DrawVector::plus)
                            .times(person.variance(term.variable())
                                    .over(person.variance(v))
                                    .sqrt())));
        });
    }

    /**
     * Adds a covariate's path. One under {@code between} predicts the whole response, so it is standardised by all of
     * the response's variance over time.
     */
    private void addCovariate(int v, int covariate) {
        Variable variable = model.variables().get(v);
        Expression x = new Expression.CovariateValue(covariate);
        boolean isBetween = variable.between().leaves().contains(x);
        Expression added = isBetween ? variable.between() : Expression.of(0);
        FormulaShapes.slope(variable.equation().intercept().plus(added), x)
                .filter(slope -> !slope.is(0) && model.variesWithTime(x))
                .ifPresent(slope -> rows.add(new Row(
                        name(v) + "~" + model.covariates().get(covariate).name(),
                        person -> person.average(slope)
                                .times(person.covariateVariance(covariate)
                                        .over(isBetween ? person.wholeVariance(v) : person.variance(v))
                                        .sqrt()))));
    }

    private void addExplainedShare(int v) {
        Equation equation = model.variables().get(v).equation();
        if (!equation.isExact() && (!equation.terms().isEmpty() || model.variesWithTime(equation.intercept()))) {
            rows.add(new Row(
                    "r2(" + name(v) + ")",
                    person -> DrawVector.ONE.minus(person.residualVariance(v).over(person.variance(v)))));
        }
    }

    /** A draw in which no one is stationary is dropped, and the chains are then cut to one length. */
    private Standardised summarise(List<List<Point>> chains) {
        int step = thinning(chains.size() * chains.get(0).size());
        List<List<double[]>> averages = chains.stream()
                .map(points -> averages(IntStream.iterate(0, i -> i < points.size(), i -> i + step)
                        .mapToObj(points::get)
                        .toList()))
                .filter(draws -> !draws.isEmpty())
                .toList();
        int length = averages.stream().mapToInt(List::size).min().orElse(0);
        Map<String, Summary> summaries = new LinkedHashMap<>();
        for (int k = 0; k < rows.size() && length > 0; k++) {
            int row = k;
            summaries.put(
                    rows.get(k).name,
                    Summary.of(averages.stream()
                            .map(draws -> draws.stream()
                                    .limit(length)
                                    .mapToDouble(draw -> draw[row])
                                    .toArray())
                            .toArray(double[][]::new)));
        }
        return new Standardised(summaries, personDraws, nonStationary);
    }

    private int thinning(int draws) {
        boolean overTime = model.covariates().stream().anyMatch(covariate -> covariate.level() != Level.PERSON)
                || !model.timeEffects().isEmpty();
        double work = (double) data.participants()
                * model.variables().size()
                * (OCCASIONS_PER_SOLUTION + (overTime ? data.occasions() : 0));
        return Math.max(1, (int) (draws / Math.max(MINIMUM_DRAWS, MAXIMUM_WORK / work)));
    }

    /** The rows' averages over the stationary people, for each point at which there are any. */
    private List<double[]> averages(List<Point> points) {
        WithinPerson.Shared shared = new WithinPerson.Shared(model, data, points);
        double[][] sums = new double[rows.size()][points.size()];
        double[] people = new double[points.size()];
        double[] ones = DrawVector.ONE.toArray(points.size());
        for (int person = 0; person < data.participants(); person++) {
            WithinPerson within = new WithinPerson(shared, person);
            addWhere(within.stationary(), ones, people);
            for (int row = 0; row < sums.length; row++) {
                addWhere(within.stationary(), rows.get(row).value.apply(within).toArray(points.size()), sums[row]);
            }
        }
        long total = (long) data.participants() * points.size();
        personDraws += total;
        nonStationary += total - (long) Arrays.stream(people).sum();
        return IntStream.range(0, points.size())
                .filter(draw -> people[draw] > 0)
                .mapToObj(draw -> Arrays.stream(sums)
                        .mapToDouble(sum -> sum[draw] / people[draw])
                        .toArray())
                .toList();
    }

    private static void addWhere(boolean[] included, double[] values, double[] sums) {
        for (int draw = 0; draw < sums.length; draw++) {
            sums[draw] += included[draw] ? values[draw] : 0;
        }
    }

    private String name(int variable) {
        return model.variables().get(variable).name();
    }
}
