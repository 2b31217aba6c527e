package org.dsembench.samplers.gibbs.update;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.gibbs.conditional.Conjugacy;
import org.dsembench.samplers.gibbs.conditional.GibbsMemory;
import org.dsembench.samplers.gibbs.conditional.LinearBlock;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Prior;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** The exact draw of a {@link LinearBlock}: its parameters with its effects integrated out, and then the effects. */
public final class BlockUpdate implements Update {
    private final LinearBlock block;
    private final GibbsMemory memory;
    private final int participants;
    private final Prior[] priors;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(true);
    private final DMatrixRMaj precision;
    private final double[] move;

    public BlockUpdate(LinearBlock block, Problem problem, GibbsMemory memory, UniformRandomProvider random) {
        this.block = block;
        this.memory = memory;
        participants = problem.data().participants();
        priors = Arrays.stream(block.parameters())
                .mapToObj(index -> problem.model().parameters().get(index).prior())
                .toArray(Prior[]::new);
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        precision = new DMatrixRMaj(priors.length, priors.length);
        move = new double[priors.length];
    }

    @Override
    public void run(boolean adapting) {
        memory.evaluate(block);
        if (priors.length > 0) {
            drawMove();
        }
        for (int e = 0; e < block.effects().length; e++) {
            shift(block.effects()[e], block.moves()[e], 1);
            for (int p = 0; p < move.length; p++) {
                shift(block.effects()[e], block.couplings()[p][e], -move[p]);
            }
        }
        for (int p = 0; p < move.length; p++) {
            memory.parameters()[block.parameters()[p]] += move[p];
        }
    }

    private void drawMove() {
        for (int p = 0; p < move.length; p++) {
            for (int q = 0; q <= p; q++) {
                precision.unsafe_set(q, p, total(block.precision()[p][q]));
                precision.unsafe_set(p, q, precision.unsafe_get(q, p));
            }
            precision.add(p, p, Conjugacy.priorPrecision(priors[p]));
            move[p] = total(block.gradient()[p]) + priors[p].slope(memory.parameters()[block.parameters()[p]]);
        }
        if (!cholesky.decompose(precision)
                || !Double.isFinite(Arrays.stream(move).sum())) {
            throw Update.nonFiniteDensity();
        }
        TriangularSolver_DDRM.solveL(precision.data, move, move.length);
        Arrays.setAll(move, p -> move[p] + normal.sample());
        TriangularSolver_DDRM.solveTranL(precision.data, move, move.length);
    }

    private double total(int result) {
        double sum = 0;
        for (int person = 0; result != LinearBlock.ZERO && person < participants; person++) {
            sum += memory.blockResult(person, result);
        }
        return sum;
    }

    private void shift(int effect, int result, double factor) {
        for (int person = 0; result != LinearBlock.ZERO && person < participants; person++) {
            memory.position()[memory.layout().deviate(Level.PERSON, effect, person)] +=
                    factor * memory.blockResult(person, result);
        }
    }
}
