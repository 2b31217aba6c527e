package org.dsembench.harness.study.store;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.study.Checkpoint;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.JointSummary;
import org.dsembench.harness.study.PersonRecovery;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * Reads a run's record as formats 1 and 2 stored it: big-endian values without names, in the order in which this class
 * takes them. A record of format 1 is the beginning of one of format 2. Past the end of a record, a number is NaN and a
 * text or list is empty.
 */
final class Format2Record {
    private final ByteBuffer in;

    private Format2Record(byte[] bytes) {
        in = ByteBuffer.wrap(bytes);
    }

    /** These records begin with the length of a short text, whose first byte is zero. No CBOR map begins so. */
    static boolean wrote(byte[] bytes) {
        return bytes.length > 0 && bytes[0] == 0;
    }

    static RecordCodec.Fingerprinted decode(byte[] bytes) {
        Format2Record reader = new Format2Record(bytes);
        String fingerprint = reader.text();
        return new RecordCodec.Fingerprinted(reader.run(), fingerprint);
    }

    private RunRecord run() {
        String experiment = text();
        Map<String, Double> factors = new LinkedHashMap<>();
        for (int left = count(); left > 0; left--) {
            factors.put(text(), number());
        }
        int replicate = count();
        String sampler = text();
        Status status = Status.valueOf(text());
        String reason = text();
        int chains = count();
        int draws = count();
        double[] seconds = numbers(3);
        long evaluations = in.getLong();
        double[] convergence = numbers(3);
        long divergences = in.getLong();
        long treeDepthHits = in.getLong();
        int stuckChains = count();
        Machine machine = new Machine(text(), text(), count(), text());
        String dataChecksum = text();
        List<ScatteredEstimate> estimates = list(count(), ScatteredEstimate::new);

        // Format 1 ends here.
        Cost cost = new Cost(seconds[0], seconds[1], seconds[2], evaluations, number(), number());
        Health.Kind kind = in.hasRemaining() ? Health.Kind.valueOf(text()) : Health.Kind.MARKOV;
        String revision = text();
        boolean scalarFallback = in.hasRemaining() && in.get() != 0;
        estimates.forEach(estimate -> estimate.read(2));
        List<Checkpoint> checkpoints = list(count(), () -> checkpoint(estimates.size()));
        Health health = new Health(
                convergence[0],
                convergence[1],
                convergence[2],
                divergences,
                treeDepthHits,
                stuckChains,
                kind,
                number(),
                number());
        estimates.forEach(estimate -> estimate.read(3));
        RunKey key = new RunKey(experiment, new Condition(factors, text()), replicate, sampler);
        List<PersonRecovery> people =
                list(count(), () -> new PersonRecovery(text(), number(), number(), number(), number()));
        List<ScatteredEstimate> derived = list(count(), ScatteredEstimate::new);
        derived.forEach(estimate -> estimate.read(5));
        String engine = text();
        return new RunRecord(
                key,
                status,
                reason,
                chains,
                draws,
                cost,
                health,
                machine,
                dataChecksum,
                estimates.stream().map(ScatteredEstimate::gathered).toList(),
                revision,
                scalarFallback,
                checkpoints,
                people,
                derived.stream().map(ScatteredEstimate::gathered).toList(),
                engine,
                JointSummary.NONE);
    }

    /**
     * An estimate, whose values lie in up to three places of the record. In order they are the truth, mean, SD, 5% and
     * 95% quantiles, the mean's Monte Carlo error, R-hat, bulk-ESS and tail-ESS; then the SD's Monte Carlo error and the
     * kurtosis; then the median and the 2.5% and 97.5% quantiles.
     */
    private final class ScatteredEstimate {
        private final String variable = text();
        private final double[] v = Arrays.copyOf(numbers(9), 14);
        private int known = 9;

        void read(int count) {
            System.arraycopy(numbers(count), 0, v, known, count);
            known += count;
        }

        Estimate gathered() {
            return new Estimate(
                    variable,
                    v[0],
                    new Summary(
                            v[1], v[2], v[10], v[12], v[3], v[11], v[4], v[13], v[5], v[9], v[6], v[7], v[8], false));
        }
    }

    private Checkpoint checkpoint(int parameters) {
        return new Checkpoint(
                count(),
                number(),
                number(),
                list(parameters, () -> new Checkpoint.Moments(in.getFloat(), in.getFloat())));
    }

    private static <T> List<T> list(int count, Supplier<T> next) {
        List<T> items = new ArrayList<>(count);
        while (items.size() < count) {
            items.add(next.get());
        }
        return items;
    }

    private int count() {
        return in.hasRemaining() ? in.getInt() : 0;
    }

    private double number() {
        return in.hasRemaining() ? in.getDouble() : Double.NaN;
    }

    private double[] numbers(int count) {
        double[] values = new double[count];
        Arrays.setAll(values, i -> number());
        return values;
    }

    private String text() {
        byte[] bytes = new byte[count()];
        in.get(bytes);
        return new String(bytes, StandardCharsets.UTF_8);
    }
}
