package org.dsembench.samplers.gibbs.conditional;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.factor.Formulas.EffectForm;
import org.dsembench.samplers.compile.factor.Translator;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/** The deviance of each timepoint's centred effects under their prior. Here a lane is an occasion. */
public final class TimePrior {
    final Kernel kernel;

    private final Problem problem;
    private final Graph graph = new Graph();
    private final Region parameters = graph.broadcastRegion();
    private final Region results = graph.region();

    /** Each timepoint's effects, followed by its covariates. */
    private final Region inputs = graph.region();

    private final Set<Node> read;
    private final int effects;

    TimePrior(Problem problem) {
        this.problem = problem;
        Model model = problem.model();
        effects = model.timeEffects().size();
        Translator translator = new Translator(graph, model, EffectForm.CENTRED, this::slot);
        Node deviance = EffectPrior.at(Level.TIME, model, EffectForm.CENTRED, translator::of).stream()
                .map(EffectPrior::deviance)
                .reduce(graph.zero(), Node::plus);
        read = Graph.slots(List.of(deviance));
        kernel = new KernelProgram(graph).store(results.at(0), deviance).compile();
    }

    boolean dependsOn(int parameter) {
        return read.stream().anyMatch(slot -> slot.isSlotOf(parameters) && slot.offset() == parameter);
    }

    /** Returns one chain's function that computes each timepoint's deviance at the chain's current values. */
    public Supplier<LaneArray> evaluation(GibbsMemory memory) {
        Dataset data = problem.data();
        int groups = Lanes.slotsFor(data.occasions());
        int stride = (effects + data.covariates()) * Lanes.WIDTH;
        LaneArray values = new LaneArray((long) groups * stride);
        for (int t = 0; t < data.occasions(); t++) {
            for (int c = 0; c < data.covariates(); c++) {
                values.set(Lanes.index(t, effects + c, stride), data.covariate(0, t, c));
            }
        }
        LaneArray deviances = LaneArray.ofSlots(groups);
        Frame frame = new Frame(graph);
        frame.bind(parameters, memory.parameters(), 0, 0);
        frame.bind(inputs, values, stride);
        frame.bind(results, deviances, Lanes.WIDTH);
        return () -> {
            for (int t = 0, from = memory.layout().timeBase(); t < data.occasions(); t++) {
                for (int effect = 0, to = Lanes.index(t, 0, stride); effect < effects; effect++, to += Lanes.WIDTH) {
                    values.set(to, memory.position()[from++]);
                }
            }
            kernel.run(frame, groups);
            return deviances;
        };
    }

    private Node slot(Expression leaf) {
        if (leaf instanceof Expression.ParameterValue parameter) {
            return parameters.at(parameter.index());
        }
        int column =
                leaf instanceof Expression.Deviate z ? z.index() : effects + ((Expression.CovariateValue) leaf).index();
        return inputs.at(column * Lanes.WIDTH);
    }
}
