package org.dsembench.samplers.adaptive.coordinates;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Wrong conditionals would leave the samplers exact and only slow them, so no test of a posterior would notice. */
class BlockConditionalsTest {
    private final Graph graph = new Graph(1);
    private final Region inputs = graph.broadcastRegion();
    private final double[] inputValues = new double[200];
    private int inputCount;

    @ParameterizedTest
    @CsvSource({"1, false, 0.7", "5, false, 0.7", "5, false, 0", "5, false, 1e4", "5, true, 0.7", "5, true, 0"})
    void deviatesHaveTheMeanAndCholeskyFactorOfTheClosedForm(int size, boolean correlated, double firstScale) {
        Random random = new Random(size);
        RealMatrix root = normals(size, size, random);
        RealMatrix information = root.multiply(root.transpose());
        RealMatrix s = MatrixUtils.createRealMatrix(size, size);
        for (int row = 0; row < size; row++) {
            for (int column = correlated ? 0 : row; column <= row; column++) {
                s.setEntry(row, column, row == 0 ? firstScale : random.nextGaussian());
            }
        }
        RealMatrix mu = normals(size, 1, random);
        RealMatrix h = normals(size, 1, random);
        RealMatrix u = normals(size, 1, random);

        RealMatrix precision = MatrixUtils.createRealIdentityMatrix(size)
                .add(s.transpose().multiply(information).multiply(s));
        CholeskyDecomposition cholesky = new CholeskyDecomposition(precision, 1e-9, 0);
        RealMatrix expected = cholesky.getSolver()
                .solve(s.transpose().multiply(h.subtract(information.multiply(mu))))
                .add(MatrixUtils.inverse(cholesky.getLT()).multiply(u));

        BlockConditionals block = new BlockConditionals(vector(mu), matrix(s), vector(h), matrix(information));
        Node[] z = block.deviates(vector(u));
        Node[] back = block.standardised(vector(expected));
        double[][] found = evaluate(z, back, new Node[] {block.determinant()});
        assertArrayEquals(expected.getColumn(0), found[0], 1e-9);
        assertArrayEquals(u.getColumn(0), found[1], 1e-9);
        assertEquals(1, found[2][0] / cholesky.getDeterminant(), 1e-9);
    }

    private static RealMatrix normals(int rows, int columns, Random random) {
        double[][] values = new double[rows][columns];
        Arrays.stream(values).forEach(row -> Arrays.setAll(row, unused -> random.nextGaussian()));
        return MatrixUtils.createRealMatrix(values);
    }

    private Node[] vector(RealMatrix column) {
        return matrix(column.transpose())[0];
    }

    /** A zero off the diagonal is known to the graph, and any other number is read from memory. */
    private Node[][] matrix(RealMatrix values) {
        Node[][] nodes = new Node[values.getRowDimension()][values.getColumnDimension()];
        for (int row = 0; row < nodes.length; row++) {
            for (int column = 0; column < nodes[row].length; column++) {
                inputValues[inputCount] = values.getEntry(row, column);
                nodes[row][column] =
                        row != column && values.getEntry(row, column) == 0 ? graph.zero() : inputs.at(inputCount);
                inputCount++;
            }
        }
        return nodes;
    }

    private double[][] evaluate(Node[]... formulas) {
        Region outputs = graph.region();
        KernelProgram program = new KernelProgram(graph);
        Node[][] slots = new Node[formulas.length][];
        for (int k = 0; k < formulas.length; k++) {
            slots[k] =
                    Arrays.stream(formulas[k]).map(unused -> outputs.allocate()).toArray(Node[]::new);
            for (int j = 0; j < slots[k].length; j++) {
                program.store(slots[k][j], formulas[k][j]);
            }
        }
        var kernel = program.compile();
        Frame frame = new Frame(graph);
        frame.bind(inputs, inputValues, 0, 0);
        LaneArray memory = frame.allocate(outputs, 1);
        kernel.run(frame, 1);
        return Arrays.stream(slots)
                .map(row -> Arrays.stream(row)
                        .mapToDouble(slot -> memory.get(slot.offset()))
                        .toArray())
                .toArray(double[][]::new);
    }
}
