package org.dsembench.harness.catalog.stan.export;

import java.util.List;

/**
 * One form's lines for the parts of a program.
 *
 * @param person the declarations at the start of each participant's turn
 * @param occasion the statements for one row of the data
 */
record WithinLevel(
        List<String> transformedData,
        List<String> parameters,
        List<String> model,
        List<String> person,
        List<String> occasion) {}
