package org.dsembench.samplers.gibbs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.gibbs.conditional.Centring;
import org.dsembench.samplers.gibbs.conditional.GibbsKernels;
import org.dsembench.samplers.gibbs.conditional.GibbsMemory;
import org.dsembench.samplers.gibbs.conditional.InvariantConditionals.Family;
import org.dsembench.samplers.gibbs.conditional.Scheme;
import org.dsembench.samplers.gibbs.conditional.TimeConditional;
import org.dsembench.samplers.gibbs.update.BlockUpdate;
import org.dsembench.samplers.gibbs.update.ExactUpdate;
import org.dsembench.samplers.gibbs.update.RidgeUpdate;
import org.dsembench.samplers.gibbs.update.ScalarFamily;
import org.dsembench.samplers.gibbs.update.SliceUpdate;
import org.dsembench.samplers.gibbs.update.ThresholdUpdate;
import org.dsembench.samplers.gibbs.update.Update;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Prior;
import org.jspecify.annotations.Nullable;

/** One chain's sweep: the timepoints' deviates, any thresholds, the states, any blocks, then each family of deviates and parameters. */
final class Sweep {

    private final GibbsKernels kernels;
    private final GibbsMemory memory;
    private final UniformRandomProvider random;
    private final Dataset data;
    private final BiFunction<ScalarFamily, DoubleSupplier, Update> nonConjugate;
    private final Prior effectPrior;
    private final @Nullable Supplier<LaneArray> timePrior;
    private final List<Update> updates = new ArrayList<>();

    /** @param nonConjugate makes the update of unknowns that cannot be drawn exactly, given their prior's current SD */
    Sweep(
            GibbsKernels kernels,
            GibbsMemory memory,
            BiFunction<ScalarFamily, DoubleSupplier, Update> nonConjugate,
            UniformRandomProvider random) {
        this.nonConjugate = nonConjugate;
        effectPrior = kernels.scheme() == Scheme.CENTRED ? ScalarFamily.FLAT : ScalarFamily.STANDARD;
        timePrior = kernels.timePrior().map(prior -> prior.evaluation(memory)).orElse(null);
        this.kernels = kernels;
        this.memory = memory;
        this.random = random;
        data = kernels.problem().data();
        kernels.ridges().forEach(ridge -> updates.add(new RidgeUpdate(ridge, kernels.problem(), memory, random)));
        updates.add(adapting -> memory.computeCoefficients());
        for (int effect = 0; effect < kernels.timeConditionals().size(); effect++) {
            addTimeEffect(effect);
        }
        kernels.thresholds().forEach(item -> updates.add(new ThresholdUpdate(item, kernels.problem(), memory, random)));
        updates.add(adapting -> memory.drawStates());
        kernels.linearBlocks().forEach(block -> updates.add(new BlockUpdate(block, kernels.problem(), memory, random)));
        if (!kernels.linearBlocks().isEmpty()) {
            updates.add(adapting -> memory.fillCache());
        }
        kernels.families().forEach(this::addFamily);
    }

    void run(boolean adapting) {
        for (int k = 0; k < updates.size(); k++) {
            updates.get(k).run(adapting);
        }
    }

    /**
     * Adds the updates of one timepoint effect. Timepoints further apart than its largest lag share no factor, so they
     * are updated side by side.
     */
    private void addTimeEffect(int effect) {
        TimeConditional conditional = kernels.timeConditionals().get(effect);
        int spacing = conditional.maximumLag() + 1;
        for (int first = 0; first < Math.min(spacing, data.occasions()); first++) {
            int[] occasions = IntStream.iterate(first, t -> t < data.occasions(), t -> t + spacing)
                    .toArray();
            LaneArray deviances = new LaneArray(occasions.length);
            Runnable evaluation = () -> {
                memory.sumByOccasion(conditional.stretches());
                LaneArray priors = timePrior == null ? null : timePrior.get();
                for (int k = 0; k < occasions.length; k++) {
                    double sum = priors == null ? 0 : priors.get(occasions[k]);
                    for (int t = occasions[k]; t < Math.min(data.occasions(), occasions[k] + spacing); t++) {
                        sum += memory.timeTotals().sumOfSlot(t);
                    }
                    deviances.set(k, sum);
                }
            };
            int[] indices = Arrays.stream(occasions)
                    .map(t -> memory.layout().deviate(Level.TIME, effect, t))
                    .toArray();
            add(
                    new ScalarFamily(effectPrior, memory.position(), indices, evaluation, deviances),
                    kernels.conjugacy().isExactDeviate(Level.TIME, effect),
                    priorSd(Level.TIME, effect));
        }
    }

    private void addFamily(Family family) {
        updates.add(adapting -> memory.prepare(family));
        for (int effect : family.effects()) {
            int[] indices = IntStream.range(0, data.participants())
                    .map(person -> memory.layout().deviate(Level.PERSON, effect, person))
                    .toArray();
            add(
                    new ScalarFamily(
                            effectPrior, memory.position(), indices, () -> memory.evaluate(family), memory.deviances()),
                    kernels.conjugacy().isExactDeviate(Level.PERSON, effect),
                    priorSd(Level.PERSON, effect));
        }
        family.parameters().forEach(index -> addParameter(family, index));
        if (!(updates.get(updates.size() - 1) instanceof SliceUpdate)) {
            // The next family reads the cache of coefficients. Slice sampling ends with an evaluation at the new
            // values, but the other updates leave the cache at a trial value.
            updates.add(adapting -> memory.evaluate(family));
        }
    }

    private void addParameter(Family family, int index) {
        LaneArray total = new LaneArray(1);
        Supplier<LaneArray> priors = kernels.isInTimePrior(index) ? timePrior : null;
        Runnable evaluation = () -> {
            memory.evaluate(family);
            double timepointDeviance = priors == null ? 0 : priors.get().sumOfFirst(data.occasions());
            total.set(0, memory.deviances().sumOfFirst(data.participants()) + timepointDeviance);
        };
        Prior prior = kernels.problem().model().parameters().get(index).prior();
        add(
                new ScalarFamily(prior, memory.parameters(), new int[] {index}, evaluation, total),
                kernels.conjugacy().isExactParameter(index),
                () -> Double.POSITIVE_INFINITY);
    }

    /** The current prior SD of a centred effect if all its units share one, and otherwise infinity. */
    private DoubleSupplier priorSd(Level level, int index) {
        Effect effect = kernels.problem().model().effects(level).get(index);
        return kernels.scheme().form().holdsValueOf(effect) && Centring.hasCommonScale(effect)
                ? () -> Centring.commonScale(effect, memory.parameters())
                : () -> Double.POSITIVE_INFINITY;
    }

    private void add(ScalarFamily scalars, boolean exact, DoubleSupplier priorSd) {
        updates.add(exact ? new ExactUpdate(scalars, random) : nonConjugate.apply(scalars, priorSd));
    }
}
