package org.dsembench.harness.study.run;

import java.util.Locale;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.study.Cell;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Model;

/** Estimates the heap that a run needs, so that one too large is refused before it starts. */
public final class Memory {
    /** The draws per chain that a run file holds by default. */
    public static final int KEPT_DRAWS = 1000;

    private static final long MEGABYTE = 1 << 20;

    /** The heap taken by classes, generated code and the plan. */
    private static final long PROGRAM = 32 * MEGABYTE;

    /** The most statistics that a sampler records per draw, which is what NUTS does. */
    private static final int STATISTICS = 8;

    /** The diagnostics' buffers, in numbers per draw, as {@code Summariser} states them. */
    private static final int DIAGNOSTICS = 8;

    /** A run file is built in one Java array, which limits its size. */
    private static final long LARGEST_FILE = 2000 * MEGABYTE;

    private Memory() {}

    /** The bytes that one run needs, with as many chains at work as there are threads. */
    public static long of(Cell cell, Sampler sampler, Model model, DataSize size, Workload.Limits limits) {
        Settings settings = Settings.of(sampler, cell.settings());
        double columns = model.reported().size() + STATISTICS;
        int draws = Lengthening.maxDraws(cell, model);
        double recorded = 8.0 * cell.chains() * draws * (columns + DIAGNOSTICS);
        double file = 8.0 * cell.chains() * Math.min(limits.keptDraws(), draws) * columns;
        if (file > LARGEST_FILE) {
            throw new InputException(
                    "a run file of %s would take %s, and the limit is %s; lower --keep-draws or --chains"
                            .formatted(cell.sampler(), text(file), text((double) LARGEST_FILE)));
        }
        double data = 8.0
                        * size.participants()
                        * size.meanLength()
                        * (model.indicators().length + model.covariates().size())
                + size.inLanes((participants, occasions) ->
                        Posterior.dataBytes(model, participants, occasions, size.complete()));
        // Each further thread of a chain has a tape of its own.
        double working = Math.min(limits.threads(), cell.chains())
                * size.inLanes((participants, occasions) -> sampler.workingBytes(
                                model, participants, occasions, settings)
                        + (limits.threadsPerChain() - 1) * Posterior.filterBytes(model, participants, occasions));
        double points = 8.0
                * Math.min(limits.keptPoints(), (double) cell.chains() * draws)
                * Layout.unknowns(model, size.participants(), size.occasions());
        // Kept draws are held three times while they are written: thinned, as HDF5 arrays and as the file's bytes.
        return (long) (recorded + 3 * file + data + working + points);
    }

    /** Throws an {@link InputException} with the figures unless this process has room for the run. */
    public static void require(Cell cell, long bytes) {
        long heap = Runtime.getRuntime().maxMemory();
        if (heapFor(bytes) > heap) {
            throw new InputException(
                    ("%s on %s (%s) needs a heap of about %s, and Java has %s. Ask for fewer draws, chains or"
                                    + " data, or raise the heap with DSEMBENCH_JAVA_OPTIONS=-Xmx%sm.")
                            .formatted(
                                    cell.sampler(),
                                    cell.experiment(),
                                    cell.condition(),
                                    text((double) heapFor(bytes)),
                                    text((double) heap),
                                    heapFor(bytes) / MEGABYTE * 11 / 10));
        }
    }

    /** The heap that holds runs of the given size, with slack for the garbage collector. */
    public static long heapFor(long bytes) {
        return (long) (1.25 * bytes + PROGRAM);
    }

    /** Formats a size, for example as "310 MB" or "1.5 GB". */
    public static String text(double bytes) {
        double megabytes = bytes / MEGABYTE;
        return megabytes < 1024
                ? String.format(Locale.ROOT, megabytes < 10 ? "%.1f MB" : "%.0f MB", megabytes)
                : String.format(Locale.ROOT, "%,.1f GB", megabytes / 1024);
    }
}
