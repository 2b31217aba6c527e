package org.dsembench.harness.tools.fit.advice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.density.Likelihood;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;

/**
 * Finds parameters that can move together and leave the distribution of the data as it is.
 *
 * <p>Take two features of each person's series: its log-likelihood with all standardised random effects (the deviates)
 * at zero, and its squared gradient with respect to the deviates of each level. Neither changes along an unidentified
 * direction, even one that rotates the deviates, as trading one random intercept for another does. So these directions
 * are the null space of the features' Jacobian over many series. This is the rank test of Rothenberg (1971), by finite
 * differences of the generated filter. The series keep their own gaps and covariates.
 *
 * <p>Ordinal, binary and censored responses are taken as normal ones, and their thresholds are not tested. A parameter
 * that the latent responses would not identify is not identified by their categories either.
 */
final class Identification {
    /** Singular values of the scaled Jacobian below this are zero. */
    private static final double SMALLEST_SINGULAR_VALUE = 1e-5;

    /** Two parameters share a direction if their element of the null space's projector exceeds this. */
    private static final double LINKED = 1e-3;

    /** The finite-difference step of a parameter, in posterior SDs. */
    private static final double PARAMETER_STEP = 1e-4;

    private static final double DEVIATE_STEP = 0.01;

    /**
     * A finding is confirmed on this many times as many series, since a small sample of people could cause it alone.
     */
    private static final int CONFIRMING_COPIES = 4;

    /** A finding is confirmed at this quantile of a parameter's draws, and at the opposite one. */
    private static final double CONFIRMING_QUANTILE = 0.01;

    /** How many directions get confirmation points of their own. Every direction is checked at each point. */
    private static final int MAXIMUM_CONFIRMED = 3;

    /** The test may run the filter this many times, or a tenth as often as the sampler did if that is more. */
    private static final double ALLOWED_PASSES = 2e4;

    /** The most person-occasions that the copies of the data may hold together. */
    private static final double MAXIMUM_OCCASIONS = 2e6;

    private static final int NAMED = 12;

    private final Model model;
    private final Dataset data;
    private final Likelihood likelihood;

    private Identification(Model model, Dataset data) {
        this.model = model;
        this.data = data;
        likelihood =
                Posterior.marginal(Problem.of(model.ofLatentResponses(), data)).likelihood();
        likelihood.warm();
    }

    /**
     * A warning for each unidentified direction. There are none if the sampler kept no points, or the model is too
     * large to test.
     *
     * @param points posterior draws, at which the Jacobian is taken, and whose SDs scale the steps
     * @param evaluations how often the sampler evaluated the density
     */
    static List<Warning> warnings(Model model, Dataset data, List<Point> points, long evaluations) {
        int count = model.parameters().size();
        double passes = 2.0
                * count
                * (1 + 2 * (model.personEffects().size() + model.timeEffects().size()));
        if (points.size() < 2 || passes > Math.max(ALLOWED_PASSES, evaluations / 10.0)) {
            return List.of();
        }
        double[] steps = IntStream.range(0, count)
                .mapToDouble(k -> PARAMETER_STEP
                        * Math.sqrt(StatUtils.variance(points.stream()
                                .mapToDouble(point -> point.parameters()[k])
                                .toArray())))
                .toArray();
        int copies = 1 + 2 * count / data.participants();
        List<Set<Integer>> suspected = new Identification(model, copied(data, copies))
                .flatDirections(points.get(points.size() - 1).parameters(), steps);
        if (suspected.isEmpty()) {
            return List.of();
        }
        int affordable = (int) (MAXIMUM_OCCASIONS / data.units(Level.WITHIN));
        Identification confirming = new Identification(
                model, copied(data, Math.max(copies, Math.min(CONFIRMING_COPIES * copies, affordable))));
        // The likelihood can be flat in one place only, as where an SD is nearly zero. So a direction must be flat in
        // both tails of the posterior too.
        for (Set<Integer> direction :
                suspected.stream().limit(MAXIMUM_CONFIRMED).toList()) {
            int k = direction.iterator().next();
            List<Point> sorted = points.stream()
                    .sorted(Comparator.comparingDouble(point -> point.parameters()[k]))
                    .toList();
            for (double end : new double[] {CONFIRMING_QUANTILE, 1 - CONFIRMING_QUANTILE}) {
                if (suspected.contains(direction)) {
                    List<Set<Integer>> there = confirming.flatDirections(
                            sorted.get((int) (end * sorted.size())).parameters(), steps);
                    suspected.removeIf(one -> there.stream().allMatch(other -> Collections.disjoint(one, other)));
                }
            }
        }
        return suspected.stream()
                .map(direction -> warning(direction.stream()
                        .map(k -> model.reported().get(k).name())
                        .toList()))
                .toList();
    }

    private static Warning warning(List<String> names) {
        String text = names.size() == 1
                ? "The data do not identify " + names.get(0)
                        + ": it has no effect on the likelihood, so its estimate is its prior. Remove it, or check its covariate."
                : "The data do not identify " + ShortList.of(names, NAMED, ", ")
                        + ": they can change together without changing the likelihood, so only the priors tell them apart. Fix or remove one of them.";
        return new Warning(Warning.Severity.DOUBT, Topic.NOT_IDENTIFIED, text, Set.copyOf(names));
    }

    /**
     * The dataset with each person repeated. In every copy but the first, each response is resampled from its
     * indicator's observed values.
     */
    private static Dataset copied(Dataset data, int copies) {
        if (copies == 1) {
            return data;
        }
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
        int cells = data.units(Level.WITHIN);
        int occasions = data.occasions();
        double[][] responses = new double[data.indicators()][copies * cells];
        double[][] covariates = new double[data.covariates()][copies * cells];
        for (int u = 0; u < responses.length; u++) {
            double[] pool = new Responses(data, u)
                    .byPerson()
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
            for (int cell = 0; cell < copies * cells; cell++) {
                double observed = data.response(cell % cells / occasions, cell % occasions, u);
                responses[u][cell] =
                        cell < cells || Double.isNaN(observed) ? observed : pool[random.nextInt(pool.length)];
            }
        }
        for (int c = 0; c < covariates.length; c++) {
            for (int cell = 0; cell < copies * cells; cell++) {
                covariates[c][cell] = data.covariate(cell % cells / occasions, cell % occasions, c);
            }
        }
        BitSet breaks = new BitSet();
        IntStream.range(1, occasions).filter(t -> data.position(t) == 0).forEach(breaks::set);
        return new Dataset(copies * data.participants(), occasions, responses, covariates, breaks);
    }

    /** The indices of the parameters in each unidentified direction. There are none if the Jacobian is not finite. */
    private List<Set<Integer>> flatDirections(double[] parameters, double[] steps) {
        int count = parameters.length;
        double[][] columns = IntStream.range(0, count)
                .mapToObj(k -> difference(parameters, k, steps[k]))
                .toArray(double[][]::new);
        if (Arrays.stream(steps).anyMatch(step -> !(step > 0))
                || !Arrays.stream(columns).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
            return List.of();
        }
        RealMatrix jacobian = unitRows(
                        unitRows(MatrixUtils.createRealMatrix(columns).transpose())
                                .transpose())
                .transpose();
        SingularValueDecomposition svd = new SingularValueDecomposition(jacobian);
        double[] singular = svd.getSingularValues();

        int rank = (int) Arrays.stream(singular)
                .filter(value -> value > SMALLEST_SINGULAR_VALUE)
                .count();
        if (rank == count) {
            return List.of();
        }
        RealMatrix basis = svd.getV().getSubMatrix(0, count - 1, rank, count - 1);
        List<Set<Integer>> flatDirections = linked(basis.multiply(basis.transpose()));
        flatDirections.removeIf(Responses.thresholdParameters(model)::containsAll);
        return flatDirections;
    }

    /** The groups of parameters that the projector's non-zero elements connect. */
    private static List<Set<Integer>> linked(RealMatrix projector) {
        List<Set<Integer>> groups = new ArrayList<>();
        for (double[] row : projector.getData()) {
            Set<Integer> group = IntStream.range(0, row.length)
                    .filter(k -> Math.abs(row[k]) > LINKED)
                    .boxed()
                    .collect(Collectors.toCollection(TreeSet::new));
            List<Set<Integer>> touching = groups.stream()
                    .filter(other -> !Collections.disjoint(group, other))
                    .toList();
            groups.removeAll(touching);
            touching.forEach(group::addAll);
            if (!group.isEmpty()) {
                groups.add(group);
            }
        }
        return groups;
    }

    private static RealMatrix unitRows(RealMatrix matrix) {
        for (int row = 0; row < matrix.getRowDimension(); row++) {
            RealVector values = matrix.getRowVector(row);
            if (values.getNorm() > 0) {
                matrix.setRowVector(row, values.unitVector());
            }
        }
        return matrix;
    }

    /** The central difference of the features in one parameter, which stays inside its prior's interval. */
    private double[] difference(double[] parameters, int k, double wanted) {
        Prior prior = model.parameters().get(k).prior();
        double step = Math.min(
                wanted, PARAMETER_STEP * Math.min(parameters[k] - prior.lower(), prior.upper() - parameters[k]));
        double[] moved = parameters.clone();
        moved[k] = parameters[k] + step;
        double[] above = features(moved);
        moved[k] = parameters[k] - step;
        return MathArrays.ebeSubtract(above, features(moved));
    }

    private double[] features(double[] parameters) {
        Point point = Point.filled(model, data.participants(), data.occasions(), 0);
        System.arraycopy(parameters, 0, point.parameters(), 0, parameters.length);
        return MathArrays.concatenate(
                likelihood.at(point), squaredGradient(point, Level.PERSON), squaredGradient(point, Level.TIME));
    }

    /**
     * The squared gradient of each series' log-likelihood with respect to one level's deviates. All people or
     * timepoints move at once, each by its own fixed share of the step.
     */
    private double[] squaredGradient(Point point, Level level) {
        double[] sums = new double[data.participants()];
        for (double[] deviates : point.deviates(level)) {
            Arrays.setAll(
                    deviates, unit -> DEVIATE_STEP * (level == Level.PERSON ? 1 : Math.cos((double) unit * unit)));
            double[] above = likelihood.at(point);
            Arrays.setAll(deviates, unit -> -deviates[unit]);
            double[] below = likelihood.at(point);
            Arrays.fill(deviates, 0);
            Arrays.setAll(
                    sums, person -> sums[person] + Math.pow((above[person] - below[person]) / (2 * DEVIATE_STEP), 2));
        }
        return sums;
    }
}
