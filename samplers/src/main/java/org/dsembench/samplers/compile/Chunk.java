package org.dsembench.samplers.compile;

import java.util.ArrayList;
import java.util.List;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.compile.layout.Bands;
import org.dsembench.samplers.compile.recursion.Recursion.Block;

/**
 * The participants that one thread evaluates at a time, with their part of the gradient with respect to the population
 * parameters and the timepoints' deviates.
 */
final class Chunk {
    /** The least work, in steps of one group over one occasion, that is worth a thread of its own. */
    private static final int MIN_STEPS = 4000;

    private static final int MAX_CHUNKS = 32;

    final LaneArray parameterGradient;
    final LaneArray timeGradient;
    final List<Block> blocks = new ArrayList<>();

    private Chunk(CompiledPosterior posterior, int from, int to) {
        Bands bands = posterior.recursion.series().bands();
        for (int start = from, end = from; start < to; start = end) {
            int limit = Math.min(to, bands.endOfBand(start));
            while (end < limit && posterior.recursion.canShareBlock(start, end)) {
                end++;
            }
            int size = end - start;
            int count = (size - 1) / posterior.recursion.blockSize() + 1;
            for (int k = 0; k < count; k++) {
                int first = start + k * size / count;
                int groups = start + (k + 1) * size / count - first;
                blocks.add(new Block(first, groups, bands.length(first, groups)));
            }
        }
        parameterGradient =
                LaneArray.ofSlots(posterior.formulas.model().parameters().size());
        timeGradient = LaneArray.ofSlots((long) posterior.problem().data().occasions()
                * posterior.layout().timeStride());
    }

    /** Cuts all groups into chunks of about equal work. */
    static Chunk[] of(CompiledPosterior posterior) {
        int groups = posterior.formulas.panel().groups();
        long[] stepsBefore = new long[groups + 1];
        for (int group = 0; group < groups; group++) {
            stepsBefore[group + 1] = stepsBefore[group] + Math.max(1, posterior.recursion.steps(group));
        }
        long steps = stepsBefore[groups];
        int count = Integer.highestOneBit((int) Math.max(1, Math.min(Math.min(groups, MAX_CHUNKS), steps / MIN_STEPS)));
        List<Chunk> chunks = new ArrayList<>();
        for (int k = 1, from = 0; k <= count; k++) {
            int to = from;
            while (to < groups && stepsBefore[to + 1] * count <= k * steps) {
                to++;
            }
            if (to > from) {
                chunks.add(new Chunk(posterior, from, to));
            }
            from = to;
        }
        return chunks.toArray(Chunk[]::new);
    }
}
