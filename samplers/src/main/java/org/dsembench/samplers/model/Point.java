package org.dsembench.samplers.model;

import java.util.Arrays;
import java.util.stream.Stream;

/** A value for every unknown of a model. The arrays are shared, not copied. */
public final class Point {
    private final double[] parameters;
    private final double[][] personDeviates;
    private final double[][] timeDeviates;
    private final double[][] states;

    /**
     * A point without within-level states.
     *
     * @param parameters the population parameters in the order of {@link Model#parameters()}, on the scale of their
     *     priors
     * @param personDeviates the standardised z, by effect and then participant
     * @param timeDeviates the standardised z, by effect and then occasion
     */
    public Point(double[] parameters, double[][] personDeviates, double[][] timeDeviates) {
        this(parameters, personDeviates, timeDeviates, new double[0][]);
    }

    private Point(double[] parameters, double[][] personDeviates, double[][] timeDeviates, double[][] states) {
        this.parameters = parameters;
        this.personDeviates = personDeviates;
        this.timeDeviates = timeDeviates;
        this.states = states;
    }

    /** A point of the right shape, with one value throughout. */
    public static Point filled(Model model, int participants, int occasions, double value) {
        Point point = new Point(
                new double[model.parameters().size()],
                new double[model.personEffects().size()][participants],
                new double[model.timeEffects().size()][occasions]);
        Arrays.fill(point.parameters, value);
        Stream.concat(Arrays.stream(point.personDeviates), Arrays.stream(point.timeDeviates))
                .forEach(row -> Arrays.fill(row, value));
        return point;
    }

    /**
     * This point with values for the within-level variables, y₁ and η₁. They are indexed by element of {@link
     * Model#variables()} and then {@code person * T + occasion}.
     */
    public Point withStates(double[][] states) {
        return new Point(parameters, personDeviates, timeDeviates, states);
    }

    public double[] parameters() {
        return parameters;
    }

    public double[][] deviates(Level level) {
        return switch (level) {
            case PERSON -> personDeviates;
            case TIME -> timeDeviates;
            case WITHIN -> new double[0][];
        };
    }

    /** The within-level variables' values as {@link #withStates} was given them, or an empty array. */
    public double[][] states() {
        return states;
    }
}
