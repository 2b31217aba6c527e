package org.dsembench.harness.catalog.program.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.density.Hessian;
import org.dsembench.samplers.density.Likelihood;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.model.Model;
import org.jspecify.annotations.Nullable;

/** Answers a client's questions about a posterior, and counts what they cost. One thread uses it at a time. */
public final class DensityService implements BridgeProtocol.Service {
    private final ServedPosterior posterior;
    private final Model model;
    private final ModelDensity density;
    private final Chain chain;
    private final List<List<Object>> facts;
    private final double[] position;
    private final double[] gradient;
    private @Nullable Likelihood likelihood;
    private @Nullable Hessian hessian;
    private long evaluations;

    /**
     * A service for one client.
     *
     * @param chain gives the starting points their random numbers, and may cut a long batch short
     * @param facts further rows for the description, each beginning with its kind
     */
    public DensityService(ServedPosterior posterior, Chain chain, List<List<Object>> facts) {
        this.posterior = posterior;
        this.chain = chain;
        this.facts = facts;
        model = chain.model();
        density = posterior.density(chain);
        position = new double[density.dimension()];
        gradient = new double[density.dimension()];
    }

    @Override
    public double[] answer(BridgeProtocol.Ask ask, double[] numbers) {
        return switch (ask) {
            case DESCRIBE -> describe(numbers);
            case START -> refusing(() -> density.start(chain.random()));
            case DENSITY ->
                forEachPoint(numbers, 1 + position.length, (reply, at) -> {
                    reply[at] = counted(density.evaluate(position, gradient));
                    System.arraycopy(gradient, 0, reply, at + 1, gradient.length);
                });
            case LOG_DENSITY ->
                forEachPoint(numbers, 1, (reply, at) -> reply[at] = counted(density.evaluateWithoutGradient(position)));
            case CONSTRAIN ->
                forEachPoint(numbers, model.reported().size(), (reply, at) -> {
                    Chain one = recorded(position);
                    for (int q = 0; q < model.reported().size(); q++) {
                        reply[at + q] = one.draws(q)[0];
                    }
                });
            case LIKELIHOOD -> likelihood(numbers);
            case HESSIAN -> hessian(numbers);
            default -> throw new IllegalArgumentException("only a chain of a study has a clock and draws");
        };
    }

    ModelDensity density() {
        return density;
    }

    /** The points evaluated so far. */
    long evaluations() {
        return evaluations;
    }

    static void requireLength(double[] numbers, int length) {
        if (numbers.length != length) {
            throw new IllegalArgumentException("expected " + length + " numbers, not " + numbers.length);
        }
    }

    /** Counts an evaluation, and turns NaN into minus infinity, which samplers reject where many would stop at NaN. */
    private double counted(double logDensity) {
        evaluations++;
        return Double.isFinite(logDensity) ? logDensity : Double.NEGATIVE_INFINITY;
    }

    /** Puts each point in {@link #position}, and lets {@code fill} write {@code width} numbers of the reply for it. */
    private double[] forEachPoint(double[] points, int width, ObjIntConsumer<double[]> fill) {
        int count = points.length / position.length;
        requireLength(points, count * position.length);
        double[] reply = new double[Math.multiplyExact(count, width)];
        for (int point = 0; point < count; point++) {
            chain.checkDeadline();
            System.arraycopy(points, point * position.length, position, 0, position.length);
            fill.accept(reply, point * width);
        }
        return reply;
    }

    private double[] likelihood(double[] point) {
        requireLength(point, position.length);
        if (likelihood == null) {
            likelihood = refusing(posterior::likelihood);
        }
        evaluations++;
        return likelihood.at(point);
    }

    /** Turns a failure of the library into a refusal of this one request, after which the client can go on. */
    private static <T> T refusing(Supplier<T> work) {
        try {
            return work.get();
        } catch (IllegalStateException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private double[] hessian(double[] numbers) {
        requireLength(numbers, 2 * position.length);
        if (hessian == null) {
            hessian = new Hessian(density);
        }
        double[] vector = Arrays.copyOfRange(numbers, position.length, numbers.length);
        hessian.multiply(Arrays.copyOf(numbers, position.length), vector, vector);
        evaluations += 2;
        return vector;
    }

    private Chain recorded(double[] point) {
        Chain one = new Chain(model, 0, 0, 1, 0, () -> false);
        density.record(point, one);
        return one;
    }

    private double[] describe(double[] version) {
        if (version.length != 1 || version[0] != BridgeProtocol.PROTOCOL) {
            throw new IllegalArgumentException(
                    "this client is from another version of dsembench; 'dsembench clients' writes the right one");
        }
        List<List<Object>> rows = new ArrayList<>(facts);
        rows.add(List.of("dimension", position.length));
        model.reported().forEach(quantity -> rows.add(List.of("reported", quantity.name())));
        posterior
                .coordinates(model, position.length)
                .forEach((name, indices) ->
                        rows.add(Stream.<Object>concat(Stream.of("coordinates", name), indices.stream())
                                .toList()));
        return BridgeProtocol.numbers(rows.stream()
                .map(row ->
                        row.stream().map(field -> Escape.line(field.toString())).collect(Collectors.joining("\t")))
                .collect(Collectors.joining("\n")));
    }
}
