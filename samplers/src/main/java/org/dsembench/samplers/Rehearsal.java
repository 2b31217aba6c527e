package org.dsembench.samplers;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.dsembench.samplers.model.Model;
import org.slf4j.LoggerFactory;

/**
 * Throw-away chains that let HotSpot compile a sampler's own code before its real chains start. A built-in sampler's are not
 * timed. A plug-in's count as its warm-up, because nothing could stop it from keeping what they learn.
 */
public final class Rehearsal {
    /** The length of a rehearsal. Tests, which time nothing, shorten it with the system property. */
    private static final long NANOS = 1_000_000 * Long.getLong("dsembench.rehearsalMillis", 800);

    private static final long SEED = 0x5EED;

    /** These settings are short enough that a rehearsal gets through warm-up and into sampling. */
    private static final Map<String, Integer> SHORT = Map.of("warmup", 150, "burnin", 10, "draws", 300);

    private volatile boolean done;

    /**
     * Runs short chains for a moment, with random numbers of their own, the first time and whenever code is new.
     *
     * @param chains makes the sampler's chains for given settings
     */
    public void ensure(boolean newCode, Sampler sampler, Model model, Function<Settings, Sampler.Prepared> chains) {
        if (done && !newCode) {
            return;
        }
        if (CompileTime.isBuiltIn(chains)) {
            CompileTime.exempt(() -> rehearse(sampler, model, chains));
        } else {
            rehearse(sampler, model, chains);
        }
        done = true;
    }

    private static void rehearse(Sampler sampler, Model model, Function<Settings, Sampler.Prepared> chains) {
        Map<String, Integer> overrides = new HashMap<>(SHORT);
        overrides
                .keySet()
                .retainAll(sampler.settings().stream().map(Setting::name).toList());
        Settings settings = Settings.of(sampler, overrides);
        Sampler.Prepared prepared = chains.apply(settings);
        long end = System.nanoTime() + NANOS;
        BooleanSupplier over = () -> System.nanoTime() > end;
        try {
            for (long seed = SEED; !over.getAsBoolean(); seed++) {
                if (prepared instanceof Sampler.Shared shared) {
                    shared.setUp(new Chain(model, -1, -seed, 0, 0, over));
                }
                prepared.run(new Chain(model, 1, seed, settings.draws(), 10, over));
            }
        } catch (IllegalStateException e) {
            // Either the time is up, or this is a failure that the real chain will meet too and report.
            LoggerFactory.getLogger(Rehearsal.class).debug("The rehearsal ended: {}", e.getMessage());
        }
    }
}
