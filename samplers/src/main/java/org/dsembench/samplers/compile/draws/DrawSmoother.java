package org.dsembench.samplers.compile.draws;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.statespace.StateSpace;

/**
 * The smoothed moments of {@link StateSpace#smooth}, for many draws at once. One thread uses a smoother.
 *
 * <p>{@link DrawFilter} subtracts variances, which costs digits where a long gap or a diffuse start has made them huge.
 * Such a person is smoothed by {@link StateSpace} instead, one draw at a time.
 */
public final class DrawSmoother {
    /** The number of occasions whose filter steps are held at once. A longer series is filtered twice. */
    private static final int PART = 500;

    private final Model model;
    private final List<Point> points;
    private final List<Dataset> datasets;
    private final DrawFilter.Shared shared;
    private final boolean[] reported;
    private final List<StateSpace> systems = new ArrayList<>();

    /** Takes one variable's smoothed mean and variance on one occasion, in each draw. It must not change the arrays. */
    @FunctionalInterface
    public interface Receiver {
        void accept(int variable, int occasion, double[] means, double[] variances);
    }

    /**
     * @param datasets the dataset of each point. They may differ only in the values of the responses that they have.
     * @param variables the elements of {@link Model#variables()} whose moments are wanted
     */
    public DrawSmoother(Model model, List<Point> points, List<Dataset> datasets, int[] variables) {
        model.requireNormalResponses("the smoother");
        this.model = model;
        this.points = points;
        this.datasets = datasets;
        shared = new DrawFilter.Shared(model, points, datasets);
        reported = new boolean[model.variables().size()];
        IntStream.of(variables).forEach(v -> reported[v] = true);
    }

    /** Gives the moments on a person's first {@code occasions} occasions, which must include all their responses. */
    public void smooth(int person, int occasions, Receiver receiver) {
        if (!smoothTogether(person, occasions, receiver)) {
            smoothDrawByDraw(person, occasions, receiver);
        }
    }

    /** Returns false, before it has given any moments, if they would not be accurate. */
    boolean smoothTogether(int person, int occasions, Receiver receiver) {
        DrawFilter filter = new DrawFilter(shared, person);
        Deque<DrawFilter> partStarts = new ArrayDeque<>();
        int from = 0;
        for (; from + PART < occasions; from += PART) {
            partStarts.push(filter.copy());
            filter.run(from, from + PART);
        }
        List<DrawFilter.Prediction> predictions = filter.run(from, occasions);
        if (!filter.isAccurate()) {
            return false;
        }
        BackwardPass backward = new BackwardPass(shared.slots(), points.size(), reported, receiver);
        backward.run(predictions);
        for (DrawFilter start : partStarts) {
            backward.run(start.run(from - PART, from));
            from -= PART;
        }
        return true;
    }

    private void smoothDrawByDraw(int person, int occasions, Receiver receiver) {
        while (systems.size() < points.size()) {
            systems.add(new StateSpace(model, datasets.get(systems.size()), points.get(systems.size())));
        }
        List<Iterator<StateSpace.Moments>> parts = systems.stream()
                .map(system -> system.smoothInParts(person, PART))
                .toList();
        while (parts.get(0).hasNext()) {
            List<StateSpace.Moments> byDraw = parts.stream().map(Iterator::next).toList();
            for (int t = byDraw.get(0).from();
                    t < Math.min(occasions, byDraw.get(0).to());
                    t++) {
                for (int v = 0; v < reported.length; v++) {
                    if (reported[v]) {
                        give(v, t, byDraw, receiver);
                    }
                }
            }
        }
    }

    private static void give(int variable, int occasion, List<StateSpace.Moments> byDraw, Receiver receiver) {
        double[] means = new double[byDraw.size()];
        double[] variances = new double[means.length];
        for (int draw = 0; draw < means.length; draw++) {
            means[draw] = byDraw.get(draw).mean(variable, occasion);
            variances[draw] = byDraw.get(draw).variance(variable, occasion);
        }
        receiver.accept(variable, occasion, means, variances);
    }
}
