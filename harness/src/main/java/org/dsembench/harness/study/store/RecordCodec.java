package org.dsembench.harness.study.store;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.study.Checkpoint;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.PersonRecovery;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;

/** A {@link RunRecord} as big-endian bytes. A later version may append fields, which this one does not read. */
final class RecordCodec {
    private RecordCodec() {}

    record Decoded(RunRecord run, String fingerprint) {
        /** Why this is not the planned run, if it is not. */
        Optional<String> mismatch(RunKey key, String planned) {
            if (!run.key().equals(key)) {
                return Optional.of("it holds another run, " + run.key());
            }
            return fingerprint.equals(planned)
                    ? Optional.empty()
                    : Optional.of("it is from a study with another model, seed or settings");
        }
    }

    static byte[] encode(RunRecord run, String fingerprint) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            texts(out, fingerprint, run.key().experiment());
            out.writeInt(run.key().condition().factors().size());
            for (Map.Entry<String, Double> factor :
                    run.key().condition().factors().entrySet()) {
                texts(out, factor.getKey());
                out.writeDouble(factor.getValue());
            }
            out.writeInt(run.key().replicate());
            texts(out, run.key().sampler(), run.status().name(), run.reason());
            out.writeInt(run.chains());
            out.writeInt(run.draws());
            Cost cost = run.cost();
            numbers(out, cost.wallSeconds(), cost.cpuSeconds(), cost.totalWallSeconds());
            out.writeLong(cost.evaluations());
            Health health = run.health();
            numbers(out, health.essBulk(), health.essTail(), health.rhat());
            out.writeLong(health.divergences());
            out.writeLong(health.treeDepthHits());
            out.writeInt(health.stuckChains());
            texts(out, run.machine().cpu(), run.machine().jvm());
            out.writeInt(run.machine().vectorBits());
            texts(out, run.machine().version(), run.dataChecksum());
            writeEstimates(out, run.estimates());
            appendAdditions(out, run);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static Decoded decode(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        String fingerprint = text(in);
        RunRecord run = new RunRecord(
                new RunKey(text(in), factors(in), in.getInt(), text(in)),
                Status.valueOf(text(in)),
                text(in),
                in.getInt(),
                in.getInt(),
                new Cost(in.getDouble(), in.getDouble(), in.getDouble(), in.getLong()),
                new Health(in.getDouble(), in.getDouble(), in.getDouble(), in.getLong(), in.getLong(), in.getInt()),
                new Machine(text(in), text(in), in.getInt(), text(in)),
                text(in),
                estimates(in));
        return new Decoded(in.hasRemaining() ? withAdditions(run, in) : run, fingerprint);
    }

    private static void writeEstimates(DataOutputStream out, List<Estimate> estimates) throws IOException {
        out.writeInt(estimates.size());
        for (Estimate e : estimates) {
            texts(out, e.variable());
            numbers(
                    out,
                    e.truth(),
                    e.mean(),
                    e.sd(),
                    e.q5(),
                    e.q95(),
                    e.mcseMean(),
                    e.rhat(),
                    e.essBulk(),
                    e.essTail());
        }
    }

    /** What records of the first release end without. */
    private static void appendAdditions(DataOutputStream out, RunRecord run) throws IOException {
        numbers(out, run.cost().warmupSeconds(), run.cost().warmupEvaluations());
        texts(out, run.health().kind().name(), run.revision());
        out.writeBoolean(run.scalarFallback());
        for (Estimate estimate : run.estimates()) {
            numbers(out, estimate.mcseSd(), estimate.kurtosis());
        }
        out.writeInt(run.checkpoints().size());
        for (Checkpoint checkpoint : run.checkpoints()) {
            out.writeInt(checkpoint.draws());
            numbers(out, checkpoint.cpuSeconds(), checkpoint.evaluations());
            for (Checkpoint.Moments moments : checkpoint.moments()) {
                out.writeFloat(moments.shift());
                out.writeFloat(moments.spread());
            }
        }
        numbers(out, run.health().ebfmi(), run.health().paretoK());
        for (Estimate estimate : run.estimates()) {
            numbers(out, estimate.median(), estimate.lower95(), estimate.upper95());
        }
        texts(out, run.key().condition().fitted());
        out.writeInt(run.people().size());
        for (PersonRecovery people : run.people()) {
            texts(out, people.variable());
            numbers(out, people.correlation(), people.bias(), people.rootMeanSquaredError(), people.coverage());
        }
        writeEstimates(out, run.derived());
        for (Estimate e : run.derived()) {
            numbers(out, e.mcseSd(), e.kurtosis(), e.median(), e.lower95(), e.upper95());
        }
        texts(out, run.engine());
    }

    private static RunRecord withAdditions(RunRecord run, ByteBuffer in) {
        Cost total = run.cost();
        Cost cost = new Cost(
                total.wallSeconds(),
                total.cpuSeconds(),
                total.totalWallSeconds(),
                total.evaluations(),
                in.getDouble(),
                in.getDouble());
        Health health = run.health().with(Health.Kind.valueOf(text(in)));
        String revision = text(in);
        boolean scalarFallback = in.get() != 0;
        List<Estimate> estimates =
                several(run.estimates().size(), i -> run.estimates().get(i).with(in.getDouble(), in.getDouble()));
        List<Checkpoint> checkpoints = several(
                in.getInt(),
                i -> new Checkpoint(
                        in.getInt(),
                        in.getDouble(),
                        in.getDouble(),
                        several(estimates.size(), k -> new Checkpoint.Moments(in.getFloat(), in.getFloat()))));
        Health diagnosed = in.hasRemaining() ? health.with(in.getDouble(), in.getDouble()) : health;
        List<Estimate> withQuantiles = in.hasRemaining()
                ? several(
                        estimates.size(),
                        i -> estimates.get(i).withQuantiles(in.getDouble(), in.getDouble(), in.getDouble()))
                : estimates;
        RunKey key = run.key();
        Condition condition = key.condition().fitting(in.hasRemaining() ? text(in) : "");
        List<PersonRecovery> people = several(
                in.hasRemaining() ? in.getInt() : 0,
                i -> new PersonRecovery(text(in), in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble()));
        List<Estimate> brief = in.hasRemaining() ? estimates(in) : List.of();
        List<Estimate> derived = several(
                brief.size(),
                i -> brief.get(i)
                        .with(in.getDouble(), in.getDouble())
                        .withQuantiles(in.getDouble(), in.getDouble(), in.getDouble()));
        return new RunRecord(
                new RunKey(key.experiment(), condition, key.replicate(), key.sampler()),
                run.status(),
                run.reason(),
                run.chains(),
                run.draws(),
                cost,
                diagnosed,
                run.machine(),
                run.dataChecksum(),
                withQuantiles,
                revision,
                scalarFallback,
                checkpoints,
                people,
                derived,
                in.hasRemaining() ? text(in) : "");
    }

    private static <T> List<T> several(int count, IntFunction<T> next) {
        List<T> items = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            items.add(next.apply(i));
        }
        return items;
    }

    private static Condition factors(ByteBuffer in) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (int left = in.getInt(); left > 0; left--) {
            values.put(text(in), in.getDouble());
        }
        return new Condition(values);
    }

    private static List<Estimate> estimates(ByteBuffer in) {
        List<Estimate> estimates = new ArrayList<>();
        for (int left = in.getInt(); left > 0; left--) {
            String variable = text(in);
            double[] v = new double[9];
            Arrays.setAll(v, i -> in.getDouble());
            estimates.add(new Estimate(variable, v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8]));
        }
        return estimates;
    }

    private static void numbers(DataOutputStream out, double... values) throws IOException {
        for (double value : values) {
            out.writeDouble(value);
        }
    }

    private static void texts(DataOutputStream out, String... texts) throws IOException {
        for (String text : texts) {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            out.writeInt(bytes.length);
            out.write(bytes);
        }
    }

    private static String text(ByteBuffer in) {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return new String(bytes, StandardCharsets.UTF_8);
    }
}
