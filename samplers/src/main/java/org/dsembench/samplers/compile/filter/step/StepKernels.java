package org.dsembench.samplers.compile.filter.step;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.filter.step.StepPrograms.Outcome;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.jspecify.annotations.Nullable;

/** A kernel of the forward pass, and the one that takes derivatives back through it. */
public record StepKernels(Kernel forward, Kernel reverse) {
    /**
     * Compiles a step whose inputs each have an accumulator for their adjoint, as {@code WorkRows} do. The reverse
     * kernel adds to those of the slots that the step reads, and clears those of the slots that it stores.
     *
     * @param hoist moves out what does not change within the loop
     * @param adjoints the accumulator of a slot other than a coefficient, or null for data
     */
    public static StepKernels of(
            Outcome outcome,
            PersonStage stage,
            UnaryOperator<List<Node>> hoist,
            Function<Node, @Nullable Node> adjoints) {
        Graph graph = stage.sum().graph();
        Outcome hoisted = outcome.rewrite(hoist);
        KernelProgram forward = new KernelProgram(graph).add(stage.sum(), hoisted.deviance());
        KernelProgram reverse = new KernelProgram(graph);
        Map<Node, Node> seeds = new LinkedHashMap<>(Map.of(hoisted.deviance(), graph.one()));
        hoisted.stores().forEach((slot, value) -> {
            Node adjoint = Objects.requireNonNull(adjoints.apply(slot));
            forward.store(slot, value);
            seeds.merge(value, adjoint, Node::plus);
            reverse.store(adjoint, graph.zero());
        });
        return compile(forward, reverse, seeds, stage, adjoints);
    }

    /**
     * Compiles a term of the deviance on which nothing else depends. Its reverse kernel also adds the value, so a
     * gradient needs only that kernel.
     *
     * @param declined what both kernels add to {@link PersonStage#declined}
     */
    public static StepKernels ofTerm(
            Node deviance, Node declined, PersonStage stage, Function<Node, @Nullable Node> adjoints) {
        List<Node> hoisted = stage.hoist(List.of(deviance, declined));
        Graph graph = deviance.graph();
        Supplier<KernelProgram> value = () -> new KernelProgram(graph)
                .add(stage.sum(), hoisted.get(0))
                .add(stage.declined().at(0), hoisted.get(1));
        return compile(value.get(), value.get(), Map.of(hoisted.get(0), graph.one()), stage, adjoints);
    }

    private static StepKernels compile(
            KernelProgram forward,
            KernelProgram reverse,
            Map<Node, Node> seeds,
            PersonStage stage,
            Function<Node, @Nullable Node> adjoints) {
        stage.differentiate(reverse, seeds, adjoints)
                .forEach((slot, adjoint) -> reverse.store(Objects.requireNonNull(adjoints.apply(slot)), adjoint));
        return new StepKernels(forward.compile(), reverse.compile());
    }

    public Kernel kernel(boolean backward) {
        return backward ? reverse : forward;
    }

    public Stream<Kernel> kernels() {
        return Stream.of(forward, reverse);
    }
}
