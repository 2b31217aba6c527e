package org.dsembench.harness.tools.benchmark;

import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Simulated;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;

/**
 * Measures CPU microseconds per evaluation on one simulated dataset. Chains start at its true values, so that they are
 * where a fit spends its time.
 *
 * @param seconds about how long to measure for
 */
public record EvaluationCost(Scenario scenario, Simulated simulated, double seconds) {
    private static final long SEED = 1;
    private static final int MAX_DRAWS = 100_000;

    /** Measures a built-in sampler over the first seconds of a chain with the descriptor's settings. */
    public double measureBuiltIn(Sampler sampler) {
        Map<String, Double> given =
                new HashMap<>(scenario.sampler(sampler.name()).settings());
        given.put("draws", (double) MAX_DRAWS);
        Sampler.Prepared prepared = sampler.prepare(problem(), Settings.of(sampler, given));
        long end = System.nanoTime() + (long) (seconds * 1e9);
        Chain chain = new Chain(scenario.model(), 0, SEED, MAX_DRAWS, 0, () -> System.nanoTime() > end);
        long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        try {
            prepared.run(chain);
        } catch (CancellationException e) {
            if (chain.evaluations() == 0) {
                throw new IllegalStateException(sampler.name() + " finished no iteration in " + seconds + " s", e);
            }
        }
        return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e3 / chain.evaluations();
    }

    /**
     * Measures Stan or JAGS by the difference between a short chain and one at least twice as long, which leaves out
     * their set-up and warm-up.
     */
    public double measurePeer(Sampler peer) {
        // Stan gets short, careful steps, so that its trees are full. JAGS tunes its slices from sweep 50 on.
        boolean nuts =
                peer.settings().stream().anyMatch(setting -> setting.name().equals("max_treedepth"));
        Map<String, Double> given =
                nuts ? Map.of("warmup", 10.0, "max_treedepth", 5.0, "adapt_delta", 0.99) : Map.of("warmup", 55.0);
        Chain brief = run(peer, given, 1);
        double iterations = given.getOrDefault("warmup", 0.0) + 1;
        int draws = (int) Math.min(MAX_DRAWS, 1 + iterations * Math.max(1, seconds / cpu(brief)));
        Chain longer = run(peer, given, draws);
        // Where set-up is most of the short chain, the difference would otherwise be mostly noise.
        while (cpu(longer) - cpu(brief) < seconds && draws < MAX_DRAWS) {
            double wanted = 1.5 * seconds / Math.max(cpu(longer) - cpu(brief), seconds / 8);
            draws = (int) Math.min(MAX_DRAWS, draws * wanted);
            longer = run(peer, given, draws);
        }
        return 1e6 * (cpu(longer) - cpu(brief)) / (longer.evaluations() - brief.evaluations());
    }

    private Chain run(Sampler peer, Map<String, Double> given, int draws) {
        Map<String, Double> settings = new HashMap<>(given);
        settings.put("draws", (double) draws);
        Chain chain = new Chain(scenario.model(), 0, SEED, draws, 0, Thread.currentThread()::isInterrupted);
        peer.prepare(problem(), Settings.of(peer, settings)).run(chain);
        return chain;
    }

    private static double cpu(Chain chain) {
        return chain.ownTime().orElseThrow().cpuSeconds();
    }

    private Problem problem() {
        return new Problem(scenario.modelOn(simulated.data()), simulated.data(), random -> simulated.truth(), 1);
    }
}
