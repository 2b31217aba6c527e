package org.dsembench.harness.report.study;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.catalog.peer.Peers;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.Page;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.store.Study;
import org.dsembench.samplers.BuiltInSamplers;

/**
 * The section that records an experiment's model, settings, machines and commands, and the table of its failed runs.
 */
final class SetupSection {
    private SetupSection() {}

    static void addTo(Page page, Study study, ExperimentRuns experiment) {
        Plan plan = experiment.plan();
        List<Condition> conditions = List.copyOf(experiment.conditions().keySet());
        conditions.stream()
                .filter(condition ->
                        condition.factors().equals(conditions.get(0).factors()))
                .flatMap(condition -> Stream.of(condition.fitting(""), condition))
                .distinct()
                .flatMap(condition -> experiment.scenario(condition).stream())
                .forEach(scenario -> {
                    boolean generates = !conditions.contains(scenario.condition());
                    page.paragraph(
                            (generates ? "The model that generates the data, at " : "The model and its priors, at ")
                                    + scenario.condition() + ":");
                    page.code(String.join("\n", scenario.equations()));
                });
        page.folded("The descriptor", () -> page.code(plan.descriptor()));
        Map<String, String> facts = new LinkedHashMap<>();
        for (String sampler : experiment.samplers()) {
            facts.put("Settings of " + sampler, settings(experiment, sampler));
        }
        if (!plan.files().isEmpty()) {
            facts.put(
                    "Data",
                    PageConventions.counted(plan.files().size(), "file") + ", from "
                            + plan.files().get(0).path() + " on; N and T are those of the largest");
        }
        facts.put("Seed", Long.toString(plan.seed()));
        Map<Machine, Integer> machines = new LinkedHashMap<>();
        experiment
                .cells()
                .forEach(cell ->
                        cell.ended().forEach(run -> machines.merge(run.stored().machine(), 1, Integer::sum)));
        facts.put(
                machines.size() > 1 ? "Machines" : "Machine",
                machines.entrySet().stream()
                        .map(machine ->
                                machine.getKey() + " (" + PageConventions.counted(machine.getValue(), "run") + ")")
                        .collect(Collectors.joining("\n")));
        page.facts(facts);
        if (plan.isOfAStudy()) {
            addInstructions(page, study);
        } else {
            page.paragraph("To run it again:");
            page.code(String.join("\n", plan.commands()));
        }
    }

    private static void addInstructions(Page page, Study study) {
        List<String> builtIn = Stream.concat(BuiltInSamplers.names().stream(), Peers.names().stream())
                .toList();
        boolean hasCode = study.cells().stream().anyMatch(cell -> !builtIn.contains(cell.algorithm()));
        page.paragraph("To run the whole study again, give this command in its folder."
                + (hasCode ? " It runs the code in samplers/, so first make sure that you trust it." : ""));
        Path name = study.folder().toAbsolutePath().normalize().getFileName();
        page.code("dsembench run . --out " + Shell.quote("../" + name + "-again") + (hasCode ? " --trust-code" : ""));
    }

    static TitledTable failures(ExperimentRuns experiment) {
        record Failure(CellRuns cell, JudgedRun run) {}
        Columns<Failure> columns = new Columns<Failure>()
                .include(ExperimentHeadings.cellColumns(experiment), Failure::cell)
                .count("replicate", "Replicate", failure -> failure.run.replicate())
                .text("status", "Status", failure -> failure.run.status().label())
                .number("wall_seconds", "Seconds", failure -> failure.run.cost().wallSeconds())
                .text("reason", "Reason", failure -> failure.run.reason());
        Table table = ExperimentHeadings.table(
                experiment,
                columns,
                experiment.cells().stream()
                        .flatMap(cell -> cell.ended().stream().map(run -> new Failure(cell, run)))
                        .filter(failure -> failure.run.status() != Status.OK)
                        .toList());
        return new TitledTable(
                ExperimentHeadings.titled(experiment, "Runs that failed or timed out"),
                "These runs are left out of every mean and median.",
                table);
    }

    /**
     * A line for each distinct set of a sampler's settings, with the conditions that use it if there are several sets.
     */
    private static String settings(ExperimentRuns experiment, String sampler) {
        Map<String, List<String>> choices = experiment.cells().stream()
                .filter(cell -> cell.sampler().equals(sampler))
                .collect(Collectors.groupingBy(
                        SetupSection::settings,
                        LinkedHashMap::new,
                        Collectors.mapping(cell -> cell.condition().toString(), Collectors.toList())));
        return choices.entrySet().stream()
                .map(choice -> choice.getKey()
                        + (choices.size() > 1 ? " (at " + String.join("; ", choice.getValue()) + ")" : ""))
                .collect(Collectors.joining("\n"));
    }

    private static String settings(CellRuns cell) {
        String algorithm = cell.plan().algorithm().equals(cell.sampler())
                ? ""
                : cell.plan().algorithm() + ", ";
        return algorithm + "chains " + cell.plan().chains()
                + cell.plan().settings().entrySet().stream()
                        .map(setting -> ", " + setting.getKey() + " " + Numbers.exact(setting.getValue()))
                        .collect(Collectors.joining())
                + (cell.plan().stopping().isFixed() ? "" : ", " + cell.plan().stopping());
    }
}
