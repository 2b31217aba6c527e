package org.dsembench.harness.study.store.hdf5;

import io.jhdf.HdfFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.RunRecord;

/** A run in ArviZ's InferenceData layout. */
public final class InferenceData {
    /** The version of the groups and attributes. Adding one does not change it. */
    private static final long FORMAT = 1;

    private static final Set<String> FLAGS = Set.of("diverging", "reached_max_treedepth");
    private static final Set<String> COUNTS = Set.of("tree_depth", "n_steps");

    private InferenceData() {}

    /** The bytes of the run's HDF5 file. */
    public static byte[] image(RunRecord run, KeptDraws draws) {
        return Hdf5Writer.forThisMachine().image(groups(run, draws));
    }

    /** The root group with the run's description, then {@code posterior} and {@code sample_stats} if there are draws, and a fit's people and data. */
    public static List<Hdf5Writer.Group> groups(RunRecord run, KeptDraws draws) {
        List<Hdf5Writer.Group> groups = new ArrayList<>();
        groups.add(new Hdf5Writer.Group("/", attributes(run), Map.of(), List.of()));
        if (!draws.posterior().isEmpty()) {
            Map<String, Object> attributes = new TreeMap<>(Map.of(
                    "inference_library",
                    "dsembench",
                    "inference_library_version",
                    run.machine().version(),
                    "thinning",
                    (long) draws.thinning()));
            groups.add(ArrayGroup.of("posterior", attributes, axes(draws), draws.posterior()));
            Hdf5Writer.Group plain = ArrayGroup.of("sample_stats", attributes, axes(draws), draws.statistics());
            groups.add(new Hdf5Writer.Group(
                    plain.name(),
                    attributes,
                    plain.dimensions(),
                    plain.variables().stream().map(InferenceData::typed).toList()));
            draws.people().map(PersonGroups::of).ifPresent(groups::addAll);
            draws.data().ifPresent(data -> groups.addAll(PersonGroups.of(data, draws)));
        }
        return groups;
    }

    public static KeptDraws read(Path path, RunRecord run) {
        try (HdfFile file = new HdfFile(path)) {
            if (!(file.getChild("posterior") instanceof io.jhdf.api.Group posterior)) {
                return KeptDraws.NONE;
            }
            List<String> variables =
                    run.estimates().stream().map(Estimate::variable).toList();
            return new KeptDraws(
                    thinning(posterior),
                    ArrayGroup.read(posterior, Set.of(), variables),
                    ArrayGroup.readAll((io.jhdf.api.Group) file.getChild("sample_stats")),
                    PersonGroups.readDraws(file, variables),
                    PersonGroups.readData(file));
        }
    }

    /** The coordinates of chain and draw. */
    static Map<String, long[]> axes(KeptDraws draws) {
        Map<String, long[]> axes = new LinkedHashMap<>();
        axes.put("chain", LongStream.range(0, draws.chains()).toArray());
        axes.put(
                "draw",
                LongStream.range(0, draws.length())
                        .map(i -> i * draws.thinning())
                        .toArray());
        return axes;
    }

    static int thinning(io.jhdf.api.Group group) {
        return ((Number) group.getAttribute("thinning").getData()).intValue();
    }

    /** A statistic with the type that ArviZ expects of it. */
    private static Hdf5Writer.Variable typed(Hdf5Writer.Variable statistic) {
        String name = statistic.name();
        double[] values = (double[]) statistic.values();
        if (FLAGS.contains(name)) {
            byte[] flags = new byte[values.length];
            for (int i = 0; i < flags.length; i++) {
                flags[i] = (byte) (values[i] == 0 ? 0 : 1);
            }
            return new Hdf5Writer.Variable(name, statistic.dimensions(), flags, Map.of("dtype", "bool"));
        }
        return COUNTS.contains(name)
                ? new Hdf5Writer.Variable(
                        name,
                        statistic.dimensions(),
                        Arrays.stream(values).mapToLong(v -> (long) v).toArray(),
                        Map.of())
                : statistic;
    }

    private static Map<String, Object> attributes(RunRecord run) {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("dsembench_format", FORMAT);
        map.put("experiment", run.key().experiment());
        map.put("condition", run.key().condition().toString());
        map.put("replicate", (long) run.key().replicate());
        map.put("sampler", run.key().sampler());
        map.put("status", run.status().label());
        map.put("reason", run.reason());
        map.put("chains", (long) run.chains());
        map.put("draws", (long) run.draws());
        map.put("wall_seconds", run.cost().wallSeconds());
        map.put("cpu_seconds", run.cost().cpuSeconds());
        map.put("evaluations", run.cost().evaluations());
        map.put("ess_bulk", run.health().essBulk());
        map.put("ess_tail", run.health().essTail());
        map.put("rhat", run.health().rhat());
        map.put("divergences", run.health().divergences());
        map.put("ebfmi", run.health().ebfmi());
        map.put("pareto_k", run.health().paretoK());
        map.put("machine", run.machine().toString());
        map.put("revision", run.revision());
        map.put("data_checksum", run.dataChecksum());
        map.values().removeIf(""::equals);
        // HDF5 holds at most 64 KB in an attribute. The run's record has the whole text.
        map.replaceAll((name, value) ->
                value instanceof String text && text.length() > 4000 ? text.substring(0, 4000) : value);
        return map;
    }
}
