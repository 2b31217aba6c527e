package org.dsembench.samplers.compile.filter.step;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.jspecify.annotations.Nullable;

/** The forward pass over a stretch of the filter, and the reverse pass, which computes the forward values again. */
public record StepPrograms(KernelProgram forward, KernelProgram reverse) {
    /** What a stretch adds to the deviance, and what it stores on the tape. */
    public record Outcome(Node deviance, Map<Node, Node> stores) {
        public Outcome rewrite(UnaryOperator<List<Node>> rewriter) {
            List<Node> values = new ArrayList<>(stores.values());
            values.add(deviance);
            Iterator<Node> rewritten = rewriter.apply(values).iterator();
            Map<Node, Node> result = new LinkedHashMap<>();
            stores.keySet().forEach(slot -> result.put(slot, rewritten.next()));
            return new Outcome(rewritten.next(), result);
        }

        /** What the reverse pass starts from: the deviance, and each stored value with its adjoint. */
        public Map<Node, Node> seeds(Tape tape) {
            Map<Node, Node> seeds =
                    new LinkedHashMap<>(Map.of(deviance, deviance.graph().one()));
            stores.forEach((slot, value) -> seeds.merge(value, tape.adjoint(slot), Node::plus));
            return seeds;
        }
    }

    /**
     * Builds both passes.
     *
     * @param computed the outcome that the forward pass computes
     * @param exact the outcome that the reverse pass differentiates, which is hoisted and includes the log variances
     * @param accumulators the accumulator for each further slot in which the outcome is differentiated, or null
     */
    public static StepPrograms of(
            Outcome computed,
            Outcome exact,
            Node sum,
            Tape tape,
            PersonStage stage,
            Function<Node, @Nullable Node> accumulators) {
        Graph graph = sum.graph();
        KernelProgram forward = new KernelProgram(graph).add(sum, computed.deviance());
        computed.stores().forEach(forward::store);

        KernelProgram reverse = new KernelProgram(graph);
        Map<Node, Node> seeds = exact.seeds(tape);
        exact.stores().keySet().forEach(slot -> reverse.store(tape.adjoint(slot), graph.zero()));
        stage.differentiate(
                        reverse, seeds, slot -> slot.isSlotOf(tape.region()) ? graph.zero() : accumulators.apply(slot))
                .forEach((slot, adjoint) -> reverse.store(
                        slot.isSlotOf(tape.region())
                                ? tape.adjoint(slot)
                                : Objects.requireNonNull(accumulators.apply(slot)),
                        adjoint));
        return new StepPrograms(forward, reverse);
    }
}
