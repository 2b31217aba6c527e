package org.dsembench.samplers.adaptive.coordinates;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;

/**
 * The normal distribution of each deviate of a block given the later ones, as formulas. The effects are b = μ + Sz with
 * standard normal z, and their log-likelihood has the gradient h − Hb.
 *
 * <p>The work is done on independent x = m + sz with a log-likelihood of gradient g − Cx. Integrating out the first x
 * leaves that form for the others, so one sweep factors the block. It never divides by s, which may be zero.
 */
final class BlockConditionals {
    private final Graph graph;
    private final int size;
    private final Node[] locations;
    private final Node[] scales;

    /**
     * The vector g and the lower triangle of C. Column j has the value that remains after the earlier x are integrated
     * out.
     */
    private final Node[] gradient;

    private final Node[][] curvature;

    /** The precision of each deviate given the later ones, which is 1 + s²C. */
    private final Node[] precisions;

    BlockConditionals(Node[] mu, Node[][] s, Node[] h, Node[][] information) {
        graph = mu[0].graph();
        size = mu.length;
        locations = new Node[size];
        scales = new Node[size];
        gradient = new Node[size];
        curvature = new Node[size][size];
        precisions = new Node[size];
        boolean independent =
                IntStream.range(0, size * size).allMatch(k -> k / size == k % size || s[k / size][k % size].is(0));
        for (int j = 0; j < size; j++) {
            if (independent) {
                // The effects themselves serve as x, which saves all products with S and μ.
                locations[j] = mu[j];
                scales[j] = s[j][j];
                gradient[j] = h[j];
                curvature[j] = information[j].clone();
            } else {
                takeDeviate(j, mu, s, h, information);
            }
        }
        sweep();
    }

    /** The determinant of the deviates' joint precision. */
    Node determinant() {
        return Arrays.stream(precisions).reduce(graph.one(), Node::times);
    }

    /** The deviates that have these standardised values. */
    Node[] deviates(Node[] standardised) {
        Node[] z = new Node[size];
        for (int j = size - 1; j >= 0; j--) {
            z[j] = mean(j, z).plus(standardised[j].times(sd(j)));
        }
        return z;
    }

    /** The inverse of {@link #deviates}. */
    Node[] standardised(Node[] z) {
        return IntStream.range(0, size)
                .mapToObj(j -> z[j].minus(mean(j, z)).over(sd(j)))
                .toArray(Node[]::new);
    }

    /** Takes the deviate z itself as x, so that g = S'(h − Hμ) and C = S'HS. */
    private void takeDeviate(int j, Node[] mu, Node[][] s, Node[] h, Node[][] information) {
        Node[] row = new Node[size];
        Arrays.setAll(row, m -> graph.sum(size, i -> s[i][j].times(information[i][m])));
        locations[j] = graph.zero();
        scales[j] = graph.one();
        gradient[j] =
                graph.sum(size, m -> s[m][j].times(h[m].minus(graph.sum(size, i -> information[m][i].times(mu[i])))));
        Arrays.setAll(curvature[j], k -> graph.sum(k <= j ? size : 0, m -> row[m].times(s[m][k])));
    }

    /** Integrates out each x in turn. Terms are negated once and then added, since only a sum fuses with a product. */
    private void sweep() {
        for (int j = 0; j < size; j++) {
            Node variance = scales[j].square();
            precisions[j] = variance.times(curvature[j][j]).plus(1);
            Node minusShrinkage = precisions[j].reciprocal().negateInPlace();
            Node minusMean = locations[j].plus(variance.times(gradient[j])).times(minusShrinkage);
            Node minusVariance = variance.times(minusShrinkage);
            for (int i = j + 1; i < size; i++) {
                gradient[i] = gradient[i].plus(curvature[i][j].times(minusMean));
                Node multiplier = curvature[i][j].times(minusVariance);
                for (int k = j + 1; k <= i; k++) {
                    curvature[i][k] = curvature[i][k].plus(multiplier.times(curvature[k][j]));
                }
            }
        }
    }

    private Node mean(int j, Node[] z) {
        Node pull = curvature[j][j].times(locations[j]);
        for (int i = size - 1; i > j; i--) {
            pull = pull.plus(curvature[i][j].times(locations[i].plus(scales[i].times(z[i]))));
        }
        return gradient[j].minus(pull).times(scales[j].over(precisions[j]));
    }

    private Node sd(int j) {
        return precisions[j].reciprocal().sqrt();
    }
}
