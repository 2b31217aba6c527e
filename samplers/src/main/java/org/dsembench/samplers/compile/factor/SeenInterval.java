package org.dsembench.samplers.compile.factor;

import java.util.List;
import java.util.function.IntFunction;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.NormalInterval;
import org.dsembench.samplers.model.Response;

/**
 * The interval in which an ordinal, binary or censored indicator's latent response lies on one occasion. It is the
 * whole line where the response is missing or exact.
 *
 * @param bounded one where the response gives an interval, and zero elsewhere
 * @param exact one where the response is the latent response itself, and zero elsewhere
 * @param hasLower one where there is a lower bound, and zero elsewhere
 * @param lowerOrZero the lower bound, or zero if there is none
 */
public record SeenInterval(Node bounded, Node exact, Node hasLower, Node lowerOrZero, Node hasUpper, Node upperOrZero) {
    /** The interval of a limited variable on the occasion that lies {@code shift} after the loop's current one. */
    public static SeenInterval of(Formulas formulas, int variable, int shift) {
        Graph graph = formulas.graph();
        Response response = formulas.model().variables().get(variable).response();
        List<Response.Interval> intervals = response.intervals();
        Node number = formulas.panel().intervalNumber(formulas.indicator(variable), shift);
        IntFunction<Node> isAbove = k -> k == intervals.size()
                ? graph.zero()
                : number.select(graph.constant(k + 0.5), graph.zero(), graph.one());
        Node hasLower = isAbove.apply(0);
        Node hasUpper = hasLower;
        Node lower = graph.zero();
        Node upper = graph.zero();
        for (int k = 0; k < intervals.size(); k++) {
            Node isSeen = isAbove.apply(k).minus(isAbove.apply(k + 1));
            Response.Interval interval = intervals.get(k);
            if (interval.lower().is(Double.NEGATIVE_INFINITY)) {
                hasLower = hasLower.minus(isSeen);
            } else {
                lower = lower.plus(isSeen.times(formulas.of(interval.lower(), shift)));
            }
            if (interval.upper().is(Double.POSITIVE_INFINITY)) {
                hasUpper = hasUpper.minus(isSeen);
            } else {
                upper = upper.plus(isSeen.times(formulas.of(interval.upper(), shift)));
            }
        }
        Node bounded = isAbove.apply(0);
        Node exact = response instanceof Response.Censored
                ? formulas.panel().observed(formulas.indicator(variable), shift).minus(bounded)
                : graph.zero();
        return new SeenInterval(bounded, exact, hasLower, lower, hasUpper, upper);
    }

    /** The interval in SDs from the mean of a normal latent response. */
    public NormalInterval standardised(Node mean, Node sd) {
        return NormalInterval.of(
                lowerOrZero.plus(hasLower.plus(-1).times(NormalInterval.OPEN)),
                upperOrZero.plus(hasUpper.plus(-1).times(-NormalInterval.OPEN)),
                mean,
                sd);
    }
}
