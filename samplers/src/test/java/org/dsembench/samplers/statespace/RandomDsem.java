package org.dsembench.samplers.statespace;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;

/**
 * A seeded model from the whole class of equations 2.1 to 2.4, with arbitrary data and a point. Over the seeds it has
 * lags 0 to 3 in Λ, R, B and Q, same-occasion terms, correlated residuals, covariates and effects at every level,
 * correlated effects, exact variables, initial equations, every family of prior, missing responses and breaks.
 */
public record RandomDsem(Model model, Dataset data, Point point) {
    /** A case with 3 participants and 9 occasions. */
    public static RandomDsem of(long seed) {
        return of(seed, 3, 9);
    }

    /** The seed alone decides the model. */
    public static RandomDsem of(long seed, int participants, int occasions) {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        Model stated = new RandomModel(random).build();
        Model model = seed % 2 == 0 ? stated : withRestart(stated);
        Point point = Point.filled(model, participants, occasions, 0);
        Arrays.setAll(point.parameters(), p -> typical(model.parameters().get(p).prior(), random));
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            for (double[] deviates : point.deviates(level)) {
                Arrays.setAll(deviates, unit -> random.nextDouble(-1.5, 1.5));
            }
        }
        return new RandomDsem(model, data(model, participants, occasions, random), point);
    }

    /** The model with equations of its own after a break: those of the start, with other intercepts and wider SDs. */
    private static Model withRestart(Model model) {
        return model.withVariables(model.variables().stream()
                .map(variable -> variable.withStart(
                        List.of(),
                        () -> IntStream.range(0, model.maximumLag())
                                .mapToObj(variable::at)
                                .map(first -> new Equation(
                                        first.intercept().plus(Expression.of(0.3)),
                                        first.terms(),
                                        first.sd().times(Expression.of(1.5))))
                                .toList()))
                .toList());
    }

    private static double typical(Prior prior, UniformRandomProvider random) {
        return prior.lower() == 0 ? random.nextDouble(0.1, 0.4) : random.nextDouble(-0.7, 0.7);
    }

    private static Dataset data(Model model, int participants, int occasions, UniformRandomProvider random) {
        int cells = participants * occasions;
        double[][] covariates = new double[model.covariates().size()][cells];
        for (int c = 0; c < covariates.length; c++) {
            double[] values = random.doubles(cells, -1, 1).toArray();
            Level level = model.covariates().get(c).level();
            Arrays.setAll(
                    covariates[c],
                    cell -> values[
                            switch (level) {
                                case PERSON -> cell / occasions;
                                case TIME -> cell % occasions;
                                case WITHIN -> cell;
                            }]);
        }
        double missingOccasions = random.nextBoolean() ? 0.2 : 0;
        double missingItems = random.nextBoolean() ? 0.2 : 0;
        boolean unequal = random.nextInt(3) == 0;
        double[][] responses = new double[model.indicators().length][cells];
        for (int person = 0; person < participants; person++) {
            int length = unequal ? random.nextInt(1, occasions + 1) : occasions;
            for (int t = 0; t < occasions; t++) {
                boolean absent = t >= length || random.nextDouble() < missingOccasions;
                for (double[] column : responses) {
                    boolean missing = absent || random.nextDouble() < missingItems;
                    column[person * occasions + t] = missing ? Double.NaN : random.nextDouble(-2, 2);
                }
            }
        }
        BitSet breaks = new BitSet();
        if (random.nextInt(3) == 0) {
            random.ints(2, 0, occasions).forEach(breaks::set);
        }
        return new Dataset(participants, occasions, responses, covariates, breaks);
    }
}
