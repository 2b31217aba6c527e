package org.dsembench.harness.study.run;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.DerivedQuantities;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.Stopping;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;

/** A sampler that does what a test says, on the two parameters of {@link Studies#TINY}. */
record Scripted(Runnable preparation, Function<Settings, Prepared> chains, boolean approximate) implements Sampler {
    static final int DRAWS = 50;

    private static final Scenario SCENARIO =
            Experiment.parse("tiny", "tiny.yaml", Studies.TINY).scenario(new Condition(Map.of("N", 3.0, "T", 4.0)));
    private static final Problem PROBLEM =
            Problem.of(SCENARIO.model(), Generator.simulate(SCENARIO, RandomSource.SPLIT_MIX_64.create(1L)));

    Scripted(Prepared chains) {
        this(() -> {}, settings -> chains, false);
    }

    /** Four chains, first of {@link #DRAWS} draws. */
    ReadyRun readyRun(Stopping stopping, long bytes) {
        Cell cell = new Cell(
                "tiny",
                Condition.of(Map.of("N", 3)),
                name(),
                name(),
                Settings.of(this, Map.of()).asMap(),
                false,
                4,
                1,
                Role.COMPARED,
                stopping,
                name());
        return new ReadyRun(
                new PlannedRun(cell, 1),
                this,
                "",
                1,
                () -> new ReadyRun.Input(PROBLEM, Map.of(), DerivedQuantities.NONE),
                SCENARIO.truths(),
                0,
                bytes);
    }

    @Override
    public String name() {
        return "scripted";
    }

    @Override
    public String description() {
        return "does what the test says";
    }

    @Override
    public List<Setting> settings() {
        return List.of(Setting.warmup(0), Setting.draws(DRAWS));
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        preparation.run();
        return chains.apply(settings);
    }
}
