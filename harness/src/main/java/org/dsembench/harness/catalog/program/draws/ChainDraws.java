package org.dsembench.harness.catalog.program.draws;

import java.util.Map;

/**
 * One chain's draws after warm-up.
 *
 * @param name what messages call it
 * @param variables equally long, in the order of the file
 */
record ChainDraws(String name, Map<String, double[]> variables) {
    int length() {
        return variables.values().iterator().next().length;
    }
}
