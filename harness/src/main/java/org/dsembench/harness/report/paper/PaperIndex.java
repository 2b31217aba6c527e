package org.dsembench.harness.report.paper;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.paper.PaperComparison;
import org.dsembench.harness.analysis.paper.PublishedRow;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.Page;
import org.dsembench.harness.report.page.TitledTable;

/** Leads from each table and figure of the paper and its supplements to its counterpart on a page. */
public final class PaperIndex {
    public static final String TITLE = "The paper, item by item";

    private static final List<PublishedRow> ITEMS = PublishedRow.in("items.csv");

    private final Map<String, TitledTable> tables = new LinkedHashMap<>();

    /** The names of the study's experiments that have the paper's model and one of its conditions. */
    private final Set<String> present = new HashSet<>();

    public PaperIndex(List<PaperComparison> comparisons) {
        for (PaperComparison comparison : comparisons) {
            ExperimentRuns experiment = comparison.experiment();
            Map<String, TitledTable> experimentTables = new PaperTables(comparison).inThePapersLayout();
            experimentTables.forEach((name, table) -> tables.put(experiment.name() + "-paper-" + name, table));
            if (!experimentTables.isEmpty() || isPilotOfThePaper(experiment)) {
                present.add(experiment.name());
            }
        }
    }

    public boolean isEmpty() {
        return present.isEmpty();
    }

    /** The paper's name for the item to which a figure or table of ours corresponds, before that one's title. */
    static String numbered(String path, String title) {
        return ITEMS.stream()
                        .filter(item -> List.of(item.text("ours").split(" ")).indexOf(path) == 0)
                        .map(item -> name(item) + ". ")
                        .collect(Collectors.joining())
                + title;
    }

    static TitledTable numbered(String name, TitledTable table) {
        return new TitledTable(numbered("tables/" + name, table.title()), table.note(), table.table());
    }

    /**
     * Adds the index, after those tables in the paper's layout that the page lacks. Call this last, because the index links
     * only to the figures and tables that the page already has.
     */
    public void addTo(Page page) {
        tables.forEach((name, table) -> {
            if (page.matchingPaths("tables/" + name).isEmpty()) {
                page.foldedTable(name, numbered(name, table));
            }
        });
        page.index(
                "paper-index",
                new TitledTable(
                        "Where each of the paper's tables and figures is",
                        "If this page has no counterpart of an item, the last column gives the command that makes it.",
                        new Columns<PublishedRow>()
                                .text("item", "In the paper", PaperIndex::name)
                                .text("experiment", "Experiment", PublishedRow::experiment)
                                .text("shows", "Shows", item -> item.text("shows"))
                                .text("ours", "Here", item -> String.join(" ", found(item, page)))
                                .text(
                                        "command",
                                        "Otherwise",
                                        item -> !found(item, page).isEmpty()
                                                ? ""
                                                : item.text("command").isEmpty()
                                                        ? "no counterpart"
                                                        : "dsembench " + item.text("command"))
                                .of(ITEMS)));
    }

    private List<String> found(PublishedRow item, Page page) {
        return present.contains(item.experiment())
                ? Stream.of(item.text("ours").split(" "))
                        .flatMap(path -> page.matchingPaths(path).stream())
                        .toList()
                : List.of();
    }

    private boolean isPilotOfThePaper(ExperimentRuns experiment) {
        return experiment.plan().pilot()
                && ITEMS.stream().anyMatch(item -> item.experiment().equals(experiment.name()));
    }

    private static String name(PublishedRow item) {
        return item.text("source").equals("Paper") ? item.text("item") : item.text("source") + ", " + item.text("item");
    }
}
