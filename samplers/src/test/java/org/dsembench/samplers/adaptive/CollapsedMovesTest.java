package org.dsembench.samplers.adaptive;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.dsembench.samplers.compile.Autoregression;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.nuts.State;
import org.dsembench.samplers.statespace.RandomDsem;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class CollapsedMovesTest {
    private static final int PERSONS = 3;
    private static final List<Integer> EFFECTS = List.of(0, 1);

    private final RandomDsem dsem = Autoregression.of(1, PERSONS, 12);
    private final LearntCoordinates density = new LearntCoordinates(
            new LearntCoordinates.Compiled(Problem.of(dsem.model(), dsem.data())), UnitScales.of(dsem.model()));
    private final int[][] byParticipant = density.participantBlocks().get(0);
    private final Chain chain = new Chain(dsem.model(), 0, 1, 1, 0, () -> false);
    private final CollapsedMoves moves = new CollapsedMoves(density, chain);

    /** The means and the coefficients vary widely, so that the data's precision for a mean does. */
    private double[] start() {
        System.arraycopy(
                new double[] {1, 1.5, 0.8, 1, 0, 0.4, 1}, 0, dsem.point().parameters(), 0, 7);
        // Fitted coordinates make the proposal's two parts differ.
        density.fit(List.of(dsem.point()), 1, chain);
        return density.position(dsem.point());
    }

    @Test
    void aJacobianIsInvertedAlikeWhateverItsBlocks() {
        // Rows 0 to 2 hang together only through row 1's element in column 0 and row 2's in column 1.
        DMatrixRMaj matrix = new DMatrixRMaj(new double[][] {
            {2, 0, 0, 0, 0, 0},
            {1, 3, 0, 0, 0, 0},
            {0, 4, -1, 0, 0, 0},
            {0, 0, 0, 5, 0, 7},
            {0, 0, 0, 0, 2, 0},
            {0, 0, 0, 0, 0, 4}
        });
        DMatrixRMaj inverse = matrix.copy();
        assertEquals(2 * 3 * 5 * 2 * 4, CoefficientProposal.invert(matrix, inverse), 1e-12);
        assertArrayEquals(CommonOps_DDRM.identity(6).data, CommonOps_DDRM.mult(matrix, inverse, null).data, 1e-14);
    }

    @Tag("slow")
    @Test
    void movesAloneSampleEachParticipantsConditionalPosterior() {
        State state = State.at(density, start());
        double[][][] expected = momentsOnAGrid(state.position().clone());
        double[][][] draws = new double[PERSONS][EFFECTS.size()][20_000];
        for (int draw = -50; draw < draws[0][0].length; draw++) {
            moves.update(state);
            for (int person = 0; draw >= 0 && person < PERSONS; person++) {
                int[] own = byParticipant[person];
                for (int effect : EFFECTS) {
                    draws[person][effect][draw] = state.position()[own[effect]];
                }
            }
        }
        for (int person = 0; person < PERSONS; person++) {
            for (int effect : EFFECTS) {
                Summary summary = Summary.of(new double[][] {draws[person][effect]});
                double[] moments = expected[person][effect];
                double mean = moments[1] / moments[0];
                assertTrue(summary.essBulk() > 2000, "ESS " + summary.essBulk());
                assertEquals(mean, summary.mean(), 4.5 * summary.mcseMean());
                assertEquals(Math.sqrt(moments[2] / moments[0] - mean * mean), summary.sd(), 4.5 * summary.mcseSd());
            }
        }
    }

    @Test
    void movesCostWhatNutsNeedsBeyondAnEasyPosterior() {
        State state = State.at(density, start());
        long before = chain.evaluations();
        moves.setBudget(7);
        moves.run(state);
        assertEquals(before, chain.evaluations());
        moves.setBudget(16 + 10);
        for (int iteration = 0; iteration < 200; iteration++) {
            moves.run(state);
        }
        assertEquals(10, (chain.evaluations() - before) / 200.0, 0.1);
    }

    /** By participant and effect, the unnormalised moments of order 0 to 2. */
    private double[][][] momentsOnAGrid(double[] position) {
        int side = 601;
        double[] logDensities = new double[PERSONS];
        double[][][] moments = new double[PERSONS][EFFECTS.size()][3];
        for (int node = 0; node < side * side; node++) {
            int[] place = {node % side, node / side};
            for (int person = 0; person < PERSONS; person++) {
                int[] own = byParticipant[person];
                EFFECTS.forEach(effect -> position[own[effect]] = 0.06 * (place[effect] - side / 2.0));
            }
            density.logDensity(position, logDensities);
            for (int person = 0; person < PERSONS; person++) {
                int[] own = byParticipant[person];
                double weight = Math.exp(logDensities[person]);
                for (int effect : EFFECTS) {
                    for (int order = 0; order < 3; order++) {
                        moments[person][effect][order] += weight * Math.pow(position[own[effect]], order);
                    }
                }
            }
        }
        return moments;
    }
}
