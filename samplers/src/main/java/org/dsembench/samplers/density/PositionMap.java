package org.dsembench.samplers.density;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.CompiledPosterior;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/**
 * Which coordinates of a {@link Posterior}'s position are a population parameter, a random effect or a latent state. This
 * example prints how far each effect of the first participant lies from its mean:
 *
 * <pre>{@code
 * for (PositionMap.RandomEffect effect : posterior.map().effects()) {
 *     double sd = Math.exp(position[effect.sd().orElseThrow()]);
 *     System.out.println(effect.name() + ": " + sd * position[effect.deviates().get(0)]);
 * }
 * }</pre>
 *
 * @param parameters the coordinate of each of {@link Model#parameters()}; a bounded one is a logarithm or a logit
 * @param effects the participants' effects and then the timepoints', in the model's order
 * @param states the latent states of a joint posterior, and the normal scores of ordinal or censored responses
 */
public record PositionMap(List<Integer> parameters, List<RandomEffect> effects, List<Integer> states) {
    /**
     * The coordinates of one effect that varies between participants or between timepoints.
     *
     * @param mean the population mean, unless the model fixes it or states it as a formula
     * @param sd the SD, unless the model fixes it
     * @param deviates the standardised deviation z of each participant or timepoint, in the order of the data
     */
    public record RandomEffect(String name, Level level, OptionalInt mean, OptionalInt sd, List<Integer> deviates) {}

    /** @param coordinate turns an index of the padded position into one of the position that is mapped */
    static PositionMap of(CompiledPosterior posterior, IntUnaryOperator coordinate) {
        Model model = posterior.problem().model();
        Layout layout = posterior.layout();
        List<Integer> parameters = list(IntStream.range(0, model.parameters().size())
                .map(layout::parameter)
                .map(coordinate));
        List<RandomEffect> effects = new ArrayList<>();
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            for (int e = 0; e < model.effects(level).size(); e++) {
                int index = e;
                Effect effect = model.effects(level).get(e);
                effects.add(new RandomEffect(
                        effect.name(),
                        level,
                        operands(effect.location(), Expression.Operator.ADD)
                                .map(parameters::get)
                                .findFirst(),
                        operands(effect.scale(), Expression.Operator.MULTIPLY)
                                .map(parameters::get)
                                .findFirst(),
                        list(IntStream.range(0, layout.data().units(level))
                                .map(unit -> layout.deviate(level, index, unit))
                                .map(coordinate))));
            }
        }
        List<Integer> states = list(posterior
                .activeCoordinates()
                .filter(k -> k >= layout.stateBase())
                .map(coordinate));
        return new PositionMap(parameters, List.copyOf(effects), states);
    }

    /** The parameters that are, by themselves, terms of a sum or factors of a product. */
    private static IntStream operands(Expression formula, Expression.Operator operator) {
        if (formula instanceof Expression.Binary binary && binary.operator() == operator) {
            return IntStream.concat(operands(binary.left(), operator), operands(binary.right(), operator));
        }
        return formula instanceof Expression.ParameterValue parameter
                ? IntStream.of(parameter.index())
                : IntStream.empty();
    }

    private static List<Integer> list(IntStream coordinates) {
        return coordinates.boxed().toList();
    }
}
