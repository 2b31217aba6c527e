package org.dsembench.harness.catalog.stan;

import java.util.List;
import java.util.function.Function;
import org.dsembench.harness.catalog.stan.export.StanForm;
import org.dsembench.harness.catalog.stan.export.StanProgram;
import org.dsembench.harness.catalog.stan.export.StanValues;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.model.Point;

/**
 * A Stan program with all that it needs to run on one dataset.
 *
 * @param file the program's name, which for an exported one is {@link #EXPORTED}
 * @param initial gives a point in the program's own variables
 * @param columns the program's name for each of {@link Model#reported()}
 */
record StanTask(
        String file, String source, StanValues data, Function<Point, StanValues> initial, List<String> columns) {
    static final String EXPORTED = "exported.stan";

    static StanTask exported(Problem problem, StanForm form) {
        StanProgram program = StanProgram.forAnyVersion(problem.model(), problem.data(), form);
        return new StanTask(
                EXPORTED,
                program.source(List.of()),
                program.data(problem.data()),
                program::initial,
                program.reported());
    }
}
