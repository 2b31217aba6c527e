package org.dsembench.harness.descriptor;

import java.util.List;
import java.util.Map;

/** A descriptor that has been read and checked. Every method reports bad input as an {@code InputException}. */
public final class Experiment {
    /** The experiments that the name {@code paper} stands for. */
    public static final List<String> PAPER = List.of("ar1", "factor-ar1", "var1", "arp", "cross-classified");

    /** Every descriptor in the jar. */
    public static final List<String> BUNDLED =
            List.of("ar1", "factor-ar1", "var1", "arp", "cross-classified", "ar1-missing", "affect", "rowland");

    private Experiment() {}

    /** A bundled experiment, or else the descriptor at a path. */
    public static Experiment load(String nameOrPath) {
        throw new UnsupportedOperationException();
    }

    /** Each of the experiments once, with {@code paper} standing for five. */
    public static List<Experiment> loadAll(List<String> namesOrPaths) {
        throw new UnsupportedOperationException();
    }

    /** Reads a descriptor's text. Messages call it {@code file}. */
    public static Experiment parse(String name, String file, String source) {
        throw new UnsupportedOperationException();
    }

    /** The bundled name, or the file's name without its extension. It may hold any character. */
    public String name() {
        throw new UnsupportedOperationException();
    }

    /** What messages call the descriptor. */
    public String file() {
        throw new UnsupportedOperationException();
    }

    public String title() {
        throw new UnsupportedOperationException();
    }

    /** The whole text, which {@link #parse} reads back. */
    public String source() {
        throw new UnsupportedOperationException();
    }

    public int replicates() {
        throw new UnsupportedOperationException();
    }

    public int chains() {
        throw new UnsupportedOperationException();
    }

    /** The small version, with the same name and source: its own design, replicates, chains and sampler settings. */
    public Experiment quick() {
        throw new UnsupportedOperationException();
    }

    public boolean isQuick() {
        throw new UnsupportedOperationException();
    }

    /** N, T and the design's other factors. */
    public List<String> factors() {
        throw new UnsupportedOperationException();
    }

    /** Whether {@link #conditions} can fix a factor: one of {@link #factors()}, or a share of missing data. */
    public boolean accepts(String factor) {
        throw new UnsupportedOperationException();
    }

    /** The design's distinct cells, with some factors fixed to any valid value, in the grid or not. */
    public List<Condition> conditions(Map<String, Double> fixed) {
        throw new UnsupportedOperationException();
    }

    /** The model, truth and samplers under one condition. */
    public Scenario scenario(Condition condition) {
        throw new UnsupportedOperationException();
    }

    /**
     * One scenario for each distinct model in the design, for a dataset whose N and T are not known yet. It needs no
     * design. Follow it with {@link Scenario#resized}.
     */
    public List<Scenario> candidates(Map<String, Double> fixed) {
        throw new UnsupportedOperationException();
    }

    /** The {@code data} section. */
    public List<DataEntry> data() {
        throw new UnsupportedOperationException();
    }
}
