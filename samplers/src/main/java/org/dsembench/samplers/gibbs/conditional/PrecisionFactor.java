package org.dsembench.samplers.gibbs.conditional;

import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.dsembench.samplers.compile.graph.Node;

/** The Cholesky factor L of a symbolic precision matrix. Zeros fold away, so independent unknowns cost no more together. */
final class PrecisionFactor {
    /** The elements of L below the diagonal, and their reciprocals on it. */
    private final Node[][] factor;

    /** Factors a matrix, of which only the lower triangle is read. */
    PrecisionFactor(int size, BiFunction<Integer, Integer, Node> precision) {
        factor = new Node[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                Node rest = precision.apply(i, j);
                for (int k = 0; k < j; k++) {
                    rest = rest.minus(factor[i][k].times(factor[j][k]));
                }
                factor[i][j] = j < i ? rest.times(factor[j][j]) : rest.sqrt().reciprocal();
            }
        }
    }

    /** Computes L⁻¹b. */
    Node[] solve(IntFunction<Node> b) {
        Node[] x = new Node[factor.length];
        for (int i = 0; i < x.length; i++) {
            Node rest = b.apply(i);
            for (int k = 0; k < i; k++) {
                rest = rest.minus(factor[i][k].times(x[k]));
            }
            x[i] = rest.times(factor[i][i]);
        }
        return x;
    }

    /** Computes L'⁻¹b. With b = L⁻¹h plus standard normal noise, the result is a draw from N((LL')⁻¹h, (LL')⁻¹). */
    Node[] solveTransposed(IntFunction<Node> b) {
        Node[] x = new Node[factor.length];
        for (int i = x.length - 1; i >= 0; i--) {
            Node rest = b.apply(i);
            for (int k = i + 1; k < x.length; k++) {
                rest = rest.minus(factor[k][i].times(x[k]));
            }
            x[i] = rest.times(factor[i][i]);
        }
        return x;
    }
}
