package org.dsembench.samplers.compile;

import java.util.Collections;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.jvm.Jit;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/**
 * Draws the latent responses of ordinal, binary and censored indicators, given a draw of the parameters and deviates from
 * any sampler. With them in the data, {@link Model#ofLatentResponses} is a normal model.
 */
public final class LatentResponses {
    /**
     * The number of updates for each draw. A few are enough to forget the scores of the previous point, so this is
     * ample.
     */
    private static final int UPDATES = 15;
    /** The number of further updates at the first point, which tune the step sizes. */
    private static final int WARMUP = 100;

    private final Layout layout;
    private final ScoreMoves moves;
    private final double[] position;
    private boolean tuned;

    private LatentResponses(Model model, Dataset data, UniformRandomProvider random) {
        CompiledPosterior posterior = CompiledPosterior.marginal(Problem.of(model, data));
        Jit.compile(posterior.kernels());
        layout = posterior.layout();
        moves = new ScoreMoves(posterior, posterior.conditional(), random);
        position = new double[layout.dimension()];
    }

    /** For each point, the data with a draw of any latent responses. The same points always give the same draws. */
    public static List<Dataset> complete(Model model, Dataset data, List<Point> points) {
        if (!model.hasLimitedResponses()) {
            return Collections.nCopies(points.size(), data);
        }
        // Any fixed seed will do, since no sampler uses this stream of random numbers.
        LatentResponses latent = new LatentResponses(model, data, RandomSource.XO_SHI_RO_256_PP.create(1L));
        return points.stream().map(latent::draw).toList();
    }

    /** The data with a draw of the latent response in the place of each interval. */
    private Dataset draw(Point point) {
        layout.setDeviates(point, position);
        for (int update = tuned ? 0 : -WARMUP; update < UPDATES; update++) {
            moves.update(point.parameters(), position, update < 0);
        }
        tuned = true;
        return moves.latentResponses(point.parameters(), position);
    }
}
