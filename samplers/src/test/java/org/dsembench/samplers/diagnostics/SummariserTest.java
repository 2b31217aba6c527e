package org.dsembench.samplers.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SummariserTest {
    @Test
    void severalVariablesAreSummarisedInOrder() {
        List<Summary> all = Summariser.summariseAll(new double[][][] {{{1, 2, 3}, {4, 5, 6}}, {{0, 0, 0}, {1, 2, 3}}});
        assertEquals(List.of(3.5, 1.0), all.stream().map(Summary::mean).toList());
        assertEquals(List.of(false, true), all.stream().map(Summary::stuck).toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"four-chains", "odd-length"})
    void equalsPosteriorOnTheReferenceDraws(String name) throws IOException {
        List<String[]> rows = read(name + "-draws.csv");
        int chains = Integer.parseInt(rows.get(rows.size() - 1)[0]);
        Summariser summariser = new Summariser(chains, rows.size() / chains);
        int column = 2;
        for (String[] expected : read(name + "-expected.csv")) {
            double[][] draws = new double[chains][rows.size() / chains];
            for (String[] row : rows) {
                draws[Integer.parseInt(row[0]) - 1][Integer.parseInt(row[1]) - 1] = Double.parseDouble(row[column]);
            }
            Summary s = summariser.summarise(draws);
            assertRow(expected, s.mean(), s.sd(), s.q5(), s.q95(), s.mcseMean(), s.rhat(), s.essBulk(), s.essTail());
            column++;
        }
        assertEquals(rows.get(0).length, column);
    }

    @Test
    void equalsPosteriorOnShortLongTiedAndSlowChains() throws IOException {
        for (String[] row : read("shapes-expected.csv")) {
            Summary s = Summary.of(
                    autoregressive(Integer.parseInt(row[0]), Integer.parseInt(row[1]), number(row[2]), number(row[3])));
            assertRow(
                    row,
                    s.mean(),
                    s.sd(),
                    s.q5(),
                    s.q95(),
                    s.mcseMean(),
                    s.mcseSd(),
                    s.rhat(),
                    s.essBulk(),
                    s.essTail());
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY})
    void oneNonFiniteDrawLeavesTheRunsDiagnosticsUndefined(double value) {
        double[][] draws = autoregressive(2, 100, 0, 0);
        Summary sound = Summary.of(draws);
        draws[1][7] = value;
        Convergence run = Convergence.of(List.of(sound, Summary.of(draws)));
        assertEquals(new Convergence(Double.NaN, Double.NaN, Double.NaN), run);
        assertFalse(run.converged());
    }

    @Test
    void runWithAChainThatNeverMovedHasNoEffectiveDraws() {
        double[][] draws = autoregressive(4, 1000, 0, 0);
        Arrays.fill(draws[2], 0);
        Summary summary = Summary.of(draws);
        assertTrue(summary.essBulk() > 1000, "the formula alone is fooled");
        assertEquals(new Convergence(0, 0, Double.POSITIVE_INFINITY), Convergence.of(List.of(summary)));
    }

    @Test
    void runTakesTheWorstOfEachDiagnostic() {
        Summary first = new Summary(0, 1, 3, -2, -1, 0, 1, 2, 0.1, 0.1, 1.002, 300, 900, false);
        Summary second = new Summary(0, 1, 3, -2, -1, 0, 1, 2, 0.1, 0.1, 1.001, 500, 700, false);
        assertEquals(new Convergence(300, 700, 1.002), Convergence.of(List.of(first, second)));
    }

    @Test
    void singleDrawHasAMeanAndNothingElse() {
        Summary summary = Summary.of(new double[][] {{3}});
        assertEquals(3, summary.mean());
        assertTrue(Double.isNaN(summary.sd()) && Double.isNaN(summary.rhat()));
    }

    @Test
    void chainsOfUnequalLengthAreRefused() {
        assertThrows(IllegalArgumentException.class, () -> Summary.of(new double[][] {{1, 2, 3}, {1, 2}}));
    }

    /** As {@code chains_of} in shapes.R. */
    private static double[][] autoregressive(int chains, int length, double phi, double grid) {
        long state = 1;
        double[][] draws = new double[chains][length];
        for (double[] chain : draws) {
            double value = 0;
            for (int t = 0; t < length; t++) {
                state = state * 16807 % 2147483647;
                value = phi * value + (state / 2147483647.0 - 0.5);
                chain[t] = grid > 0 ? Math.floor(value / grid) : value;
            }
        }
        return draws;
    }

    /** Compares with the last cells of the row. */
    private static void assertRow(String[] row, double... actual) {
        for (int i = 0; i < actual.length; i++) {
            int column = row.length - actual.length + i;
            double expected = number(row[column]);
            double tolerance = Double.isFinite(expected) ? 1e-8 * Math.max(1, Math.abs(expected)) : 0;
            assertEquals(expected, actual[i], tolerance, "column " + column + " of " + String.join(",", row));
        }
    }

    private static double number(String text) {
        return Double.parseDouble(text.replace("NA", "NaN").replace("Inf", "Infinity"));
    }

    private static List<String[]> read(String name) throws IOException {
        try (BufferedReader reader = new BufferedReader(new InputStreamReader(
                SummariserTest.class.getResourceAsStream("/diagnostics/" + name), StandardCharsets.UTF_8))) {
            return reader.lines().skip(1).map(line -> line.split(",", -1)).toList();
        }
    }
}
