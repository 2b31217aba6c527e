package org.dsembench.harness.io.machine;

/**
 * Where a run was made. Times from different machines do not compare.
 *
 * @param vectorBits the width of the kernels' vectors, or 0 for scalar code
 * @param version the version of this program
 */
public record Machine(String cpu, String jvm, int vectorBits, String version) {
    public Machine withScalarCode() {
        return new Machine(cpu, jvm, 0, version);
    }

    @Override
    public String toString() {
        return "%s, %s, %s, dsembench %s"
                .formatted(cpu, jvm, vectorBits == 0 ? "scalar code" : vectorBits + "-bit vectors", version);
    }
}
