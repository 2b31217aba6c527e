package org.dsembench.harness.catalog.program.draws;

import java.util.List;
import org.dsembench.harness.dataset.file.DelimitedTable;

/**
 * What a user can say about files of draws.
 *
 * @param names the columns of a table without a header; empty if not given
 * @param sheet the name or number of a workbook's sheet; empty if not given
 * @param discarded the draws to leave out at the start of each chain, besides what a file marks as warm-up
 */
public record DrawsOptions(DelimitedTable.DecimalMark decimal, List<String> names, String sheet, int discarded) {}
