package org.dsembench.samplers.gibbs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.gibbs.conditional.Caches;
import org.dsembench.samplers.gibbs.conditional.Centring;
import org.dsembench.samplers.gibbs.conditional.GibbsKernels;
import org.dsembench.samplers.gibbs.conditional.GibbsMemory;
import org.dsembench.samplers.gibbs.conditional.InvariantConditionals.Family;
import org.dsembench.samplers.gibbs.conditional.LinearBlock;
import org.dsembench.samplers.gibbs.conditional.Scheme;
import org.dsembench.samplers.gibbs.conditional.ThresholdConditional;
import org.dsembench.samplers.gibbs.conditional.TimeConditional;
import org.dsembench.samplers.gibbs.conditional.TimeRidge;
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
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Prior;
import org.jspecify.annotations.Nullable;

/**
 * The updates that a {@link Sweep} starts with: the timepoints' deviates, any thresholds, the states, any blocks, and then
 * each family of deviates and parameters. Each keeps the chain's {@link Caches} informed.
 */
final class StandardUpdates {
    private final GibbsKernels kernels;
    private final GibbsMemory memory;
    private final Caches caches;
    private final UniformRandomProvider random;
    private final Model model;
    private final Dataset data;
    private final BiFunction<ScalarFamily, DoubleSupplier, Update> nonConjugate;
    private final Prior effectPrior;
    private final @Nullable Supplier<LaneArray> timePrior;
    private final Map<String, Update> updates = new LinkedHashMap<>();

    /** @param nonConjugate makes the update of unknowns that cannot be drawn exactly, given their prior's current SD */
    StandardUpdates(
            Unknowns unknowns,
            BiFunction<ScalarFamily, DoubleSupplier, Update> nonConjugate,
            UniformRandomProvider random) {
        this.nonConjugate = nonConjugate;
        this.random = random;
        kernels = unknowns.kernels;
        memory = unknowns.memory;
        caches = unknowns.caches;
        model = kernels.problem().model();
        data = kernels.problem().data();
        effectPrior = kernels.scheme() == Scheme.CENTRED ? ScalarFamily.FLAT : ScalarFamily.STANDARD;
        timePrior = kernels.timePrior().map(prior -> prior.evaluation(memory)).orElse(null);
        kernels.ridges().forEach(this::addRidge);
        IntStream.range(0, kernels.timeConditionals().size()).forEach(this::addTimeEffect);
        kernels.thresholds().forEach(this::addThresholds);
        add(Stream.of(Sweep.STATES), adapting -> caches.drawStates());
        kernels.linearBlocks().forEach(this::addBlock);
        kernels.families().forEach(this::addFamily);
    }

    /** The updates in their order. */
    Map<String, Update> byName() {
        return updates;
    }

    private void addRidge(TimeRidge ridge) {
        Update update = new RidgeUpdate(ridge, kernels.problem(), memory, random);
        add(Stream.of(parameterName(ridge.parameter()), deviateName(Level.TIME, ridge.effect())), adapting -> {
            update.run(adapting);
            caches.everythingChanged();
        });
    }

    private void addThresholds(ThresholdConditional item) {
        Update update = new ThresholdUpdate(item, kernels.problem(), memory, random);
        add(item.response().parameters().stream().map(this::parameterName), adapting -> {
            caches.requireCoefficients();
            update.run(adapting);
            caches.thresholdsChanged();
        });
    }

    private void addBlock(LinearBlock block) {
        Update update = new BlockUpdate(block, kernels.problem(), memory, random);
        Stream<String> names = Stream.concat(
                Arrays.stream(block.parameters()).mapToObj(this::parameterName),
                Arrays.stream(block.effects()).mapToObj(effect -> deviateName(Level.PERSON, effect)));
        add(names, adapting -> {
            caches.requireCrossProducts();
            update.run(adapting);
            caches.linearUnknownsChanged();
        });
    }

    /**
     * Adds the update of one timepoint effect. Timepoints further apart than its largest lag share no factor, so they
     * are updated side by side.
     */
    private void addTimeEffect(int effect) {
        TimeConditional conditional = kernels.timeConditionals().get(effect);
        int spacing = conditional.maximumLag() + 1;
        List<Update> passes = new ArrayList<>();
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
            passes.add(scalarUpdate(
                    new ScalarFamily(effectPrior, memory.position(), indices, evaluation, deviances),
                    kernels.conjugacy().isExactDeviate(Level.TIME, effect),
                    priorSd(Level.TIME, effect)));
        }
        add(Stream.of(deviateName(Level.TIME, effect)), adapting -> {
            caches.requireLatentResponses();
            caches.requireCoefficients();
            for (int k = 0; k < passes.size(); k++) {
                passes.get(k).run(adapting);
            }
            caches.seriesChanged();
        });
    }

    private void addFamily(Family family) {
        for (int effect : family.effects()) {
            int[] indices = IntStream.range(0, data.participants())
                    .map(person -> memory.layout().deviate(Level.PERSON, effect, person))
                    .toArray();
            Update update = scalarUpdate(
                    new ScalarFamily(
                            effectPrior, memory.position(), indices, () -> memory.evaluate(family), memory.deviances()),
                    kernels.conjugacy().isExactDeviate(Level.PERSON, effect),
                    priorSd(Level.PERSON, effect));
            addMember(family, deviateName(Level.PERSON, effect), update);
        }
        family.parameters().forEach(index -> addParameter(family, index));
    }

    private void addParameter(Family family, int index) {
        LaneArray total = new LaneArray(1);
        Supplier<LaneArray> priors = kernels.isInTimePrior(index) ? timePrior : null;
        Runnable evaluation = () -> {
            memory.evaluate(family);
            double timepointDeviance = priors == null ? 0 : priors.get().sumOfFirst(data.occasions());
            total.set(0, memory.deviances().sumOfFirst(data.participants()) + timepointDeviance);
        };
        Prior prior = model.parameters().get(index).prior();
        Update update = scalarUpdate(
                new ScalarFamily(prior, memory.parameters(), new int[] {index}, evaluation, total),
                kernels.conjugacy().isExactParameter(index),
                () -> Double.POSITIVE_INFINITY);
        addMember(family, parameterName(index), update);
    }

    /** The current prior SD of a centred effect if all its units share one, and otherwise infinity. */
    private DoubleSupplier priorSd(Level level, int index) {
        Effect effect = model.effects(level).get(index);
        return kernels.scheme().form().holdsValueOf(effect) && Centring.hasCommonScale(effect)
                ? () -> Centring.commonScale(effect, memory.parameters())
                : () -> Double.POSITIVE_INFINITY;
    }

    private Update scalarUpdate(ScalarFamily scalars, boolean exact, DoubleSupplier priorSd) {
        return exact ? new ExactUpdate(scalars, random) : nonConjugate.apply(scalars, priorSd);
    }

    private void addMember(Family family, String name, Update update) {
        // Slice sampling ends with an evaluation at the new values, but the other updates end at a trial value.
        boolean endsAtTrialValue = !(update instanceof SliceUpdate);
        add(Stream.of(name), adapting -> {
            caches.requireFamily(family);
            update.run(adapting);
            caches.familyChanged(endsAtTrialValue);
        });
    }

    /** Names an update after the unknowns that it draws. If that name is taken, as by a parameter "states", it gets a prime. */
    private void add(Stream<String> unknowns, Update update) {
        String name = unknowns.collect(Collectors.joining("+"));
        while (updates.putIfAbsent(name, update) != null) {
            name += "'";
        }
    }

    private String parameterName(int index) {
        return model.parameters().get(index).name();
    }

    private String deviateName(Level level, int effect) {
        return (level == Level.TIME ? "z_time_" : "z_")
                + model.effects(level).get(effect).name();
    }
}
