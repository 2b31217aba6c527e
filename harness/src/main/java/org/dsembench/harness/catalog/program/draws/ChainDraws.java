package org.dsembench.harness.catalog.program.draws;

import java.util.Map;

/**
 * One chain's draws after warm-up.
 *
 * @param name what messages call it
 * @param variables each variable's draws, in the order of the file's columns
 */
record ChainDraws(String name, Map<String, double[]> variables) {
    int length() {
        return variables.values().iterator().next().length;
    }
}
