package org.dsembench.harness.report.page;

import org.dsembench.harness.io.table.Table;

/** A table with its title and the note that says how to read it. */
public record TitledTable(String title, String note, Table table) {}
