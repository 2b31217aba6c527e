package org.dsembench.harness.cli.tools;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.dataset.columns.ModelRows;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.harness.study.store.DrawsTable;
import org.dsembench.harness.study.store.Study;
import org.dsembench.harness.tools.fit.Fit;
import org.dsembench.harness.tools.fit.FitFolder;
import org.dsembench.harness.tools.fit.FitResult;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.harness.tools.fit.page.FitReport;

/** Adds {@code draws.csv} to a fit's report, and tells the R or Python client where its tables are. */
final class FitForClient {
    private final Fit fit;
    private final PrintWriter out;
    private final List<TableFile> tables = new ArrayList<>(List.of(new TableFile("warnings.csv", "")));
    private boolean hasEstimates;

    /** @param sampler the label of the sampler in whose own folder the file lies; empty for the fit's folder */
    private record TableFile(String path, String sampler) {}

    FitForClient(Fit fit, PrintWriter out) {
        this.fit = fit;
        this.out = out;
    }

    Fit.Result run(FitFolder target, Samplers samplers, Scheduler scheduler) {
        Fit.Result result = fit.run(target, samplers, scheduler, this::writeReport);
        deliver(result);
        return result;
    }

    /** The client gets its tables even if the page cannot be written. */
    private String writeReport(Path draft, FitResult result) {
        hasEstimates = !result.fits().isEmpty();
        try {
            return FitReport.write(draft, result);
        } finally {
            listTables(draft, "", "");
            addSamplersTables(draft);
        }
    }

    private void addSamplersTables(Path draft) {
        Study study = Study.open(draft);
        for (RunRecord run : study.cells().stream().flatMap(study::records).toList()) {
            if (run.status() == Status.OK) {
                String sampler = study.cells().size() == 1 ? "" : run.key().sampler();
                String prefix = sampler.isEmpty() ? "" : FileNames.of(sampler) + "/";
                writeDraws(study.draws(run), draft.resolve(prefix + "draws.csv"), run);
                listTables(draft, prefix, sampler);
            }
        }
    }

    private void writeDraws(KeptDraws kept, Path file, RunRecord run) {
        new DrawsTable(kept).write(file);
        if (kept.thinning() > 1) {
            out.println(
                    "One draw in " + kept.thinning() + " is returned. Give keep_draws=" + run.draws() + " to get all.");
        }
    }

    private void listTables(Path draft, String prefix, String sampler) {
        OutputFolder.namesIn(draft.resolve(prefix)).stream()
                .filter(name -> name.matches("[^/]+\\.csv"))
                .forEach(name -> tables.add(new TableFile(prefix + name, sampler)));
    }

    /** Gives the client the results, or an error if no sampler gave estimates. */
    private void deliver(Fit.Result result) {
        List<String> doubts = result.warnings().stream()
                .filter(warning -> !warning.isNote())
                .map(Warning::text)
                .toList();
        if (!hasEstimates) {
            out.println(Escape.line("error: there are no estimates. " + String.join(" ", doubts)));
            return;
        }
        Path folder = result.folder().orElseThrow();
        Path page = folder.resolve("report.html");
        out.println(Files.exists(page) ? "Report: " + page : "Results: " + folder);
        ClientOption.raise(
                out,
                Stream.concat(Warning.verdict(result.warnings()).stream(), doubts.stream())
                        .toList());
        tables.stream()
                .distinct()
                .filter(table -> Files.exists(folder.resolve(table.path)))
                .forEach(table -> ClientOption.tell(out, "table", table.path, table.sampler));
        tellPeople(fit.input().origin().rows());
        ClientOption.tell(out, "folder", folder.toAbsolutePath().normalize().toString());
    }

    /**
     * Tells the column of the ids and one row of each person, in the order of the results and counted from 0. The client
     * takes the ids from there, so they keep their type and spelling.
     */
    private void tellPeople(ModelRows rows) {
        if (rows.hasIds()) {
            int[] rowOfPerson = new int[rows.people().size()];
            rows.answered().forEach(row -> rowOfPerson[rows.people().of(row)] = row);
            ClientOption.tell(
                    out,
                    "ids",
                    String.valueOf(rows.idColumn()),
                    IntStream.of(rowOfPerson).mapToObj(String::valueOf).collect(Collectors.joining(" ")));
        }
    }
}
