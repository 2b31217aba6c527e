package org.dsembench.harness.study;

import java.util.HashMap;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.io.files.Digest;
import org.dsembench.harness.model.descriptor.Condition;

/**
 * A random stream depends only on the master seed, the experiment, the condition's values, the replicate, its purpose
 * and the chain. So all samplers see the same data, and no run depends on which others exist or when they are made.
 */
public final class Seeds {
    private Seeds() {}

    /** The stream from which a replicate's data are simulated. Replicates count from 1. */
    public static UniformRandomProvider data(long master, String experiment, Condition condition, int replicate) {
        return RandomSource.XO_SHI_RO_256_PP.create(derive(master, experiment, condition, replicate, "data"));
    }

    /**
     * The seed of one chain, counted from 0. The sampler has no part in it, but its role has: no sampler is scored against
     * a reference made from its own random numbers.
     */
    public static long chain(long master, RunKey run, Role role, int chain) {
        String purpose = (role == Role.COMPARED ? "" : role.label() + " ") + "chain " + chain;
        return derive(master, run.experiment(), run.condition(), run.replicate(), purpose);
    }

    private static long derive(long master, String experiment, Condition condition, int replicate, String purpose) {
        // Stored studies depend on every byte of this text: a change would give their next replicates other data.
        // A share of missing data that is zero and one that is not given are the same condition. The fitted model is
        // left out, so that all models see the same data.
        Map<String, Double> values = new HashMap<>(condition.factors());
        values.entrySet().removeIf(factor -> factor.getKey().startsWith("missing") && factor.getValue() == 0);
        String text = master + "\n" + replicate + "\n" + purpose + "\n" + new Condition(values).canonical() + "\n"
                + experiment;
        return Long.parseUnsignedLong(Digest.of(text), 16);
    }
}
