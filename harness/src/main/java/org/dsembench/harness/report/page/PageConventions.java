package org.dsembench.harness.report.page;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.harness.analysis.ranking.Pairing;
import org.dsembench.harness.analysis.verdict.Verdict;
import org.dsembench.harness.catalog.peer.Peers;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.samplers.BuiltInSamplers;
import org.dsembench.samplers.diagnostics.Convergence;
import org.dsembench.samplers.diagnostics.Summary;

/** The colours, marks and phrases that the pages of studies and fits share. */
public final class PageConventions {
    /** The effective sample sizes that the paper takes as targets: for means, for intervals and for high precision. */
    public static final List<Integer> TARGETS = List.of(400, 1_000, 10_000);

    /** The mark after a number that depends on a run that has not converged. */
    public static final String UNRELIABLE = "*";

    public static final String UNRELIABLE_NOTE =
            UNRELIABLE + " Includes runs that have not converged (R-hat not under 1.01), whose ESS is unreliable.";

    /** The mark after a number from a sampler that disagrees. */
    public static final String WRONG = "†";

    public static final String WRONG_NOTE = WRONG
            + " The sampler's posterior disagrees with the reference or the baseline, so its speed does not count.";

    public static final String HOLLOW_NOTE =
            "Marks that are white inside include runs that have not converged, whose ESS is unreliable.";

    /** The samplers that have the same colour in every report. */
    private static final List<String> USUAL_SAMPLERS = Stream.concat(
                    BuiltInSamplers.names().stream(), Peers.names().stream())
            .toList();

    private PageConventions() {}

    public static Palette colours(Collection<String> samplers) {
        return new Palette(samplers, USUAL_SAMPLERS);
    }

    /** The parameters' names by group, in order. The group of {@code phi[1,2]} is {@code phi}. */
    public static Map<String, List<String>> groups(Collection<String> parameters) {
        return parameters.stream()
                .collect(Collectors.groupingBy(PageConventions::group, LinkedHashMap::new, Collectors.toList()));
    }

    public static String group(String parameter) {
        return parameter.replaceFirst("(?s)\\[.*", "");
    }

    /** Whether one parameter has converged, by the rules that apply to a whole run. */
    public static Convergence convergence(Summary summary) {
        return Convergence.of(List.of(summary));
    }

    public static TableCell marked(TableCell cell, boolean unreliable) {
        return unreliable ? cell.marked(UNRELIABLE) : cell;
    }

    /** A number with its noun, such as "1 run" or "1,200 runs". */
    public static String counted(long number, String noun) {
        return TableCell.count(number).shown() + " " + noun + (number == 1 ? "" : "s");
    }

    /** A number based on the ESS of a cell's runs, marked if some have not converged or the sampler disagrees. */
    public static TableCell marked(CellRuns cell, double value) {
        return marked(TableCell.number(value), cell.unreliable())
                .marked(cell.disagrees() && !Double.isNaN(value) ? WRONG : "");
    }

    public static TableCell marked(Pairing pairing, double value) {
        return marked(TableCell.number(value), pairing.unreliable())
                .marked(pairing.disagrees() && !Double.isNaN(value) ? WRONG : "");
    }

    /** The numbers of runs that failed or timed out, in words. A plot has no marks for these runs. */
    public static String losses(RunCounts counts) {
        List<String> losses = new ArrayList<>();
        if (counts.failed() > 0) {
            losses.add(counts.failed() + " failed");
        }
        if (counts.timeout() > 0) {
            losses.add(counts.timeout() + " timed out");
        }
        return String.join(", ", losses);
    }

    public static String howRunsEnded(RunCounts counts) {
        return "Of %s, %s finished (%s unconverged), %s failed and %s timed out%s."
                .formatted(
                        counted(counts.ended() + counts.missing(), "run"),
                        TableCell.count(counts.ok()).shown(),
                        TableCell.count(counts.unconverged()).shown(),
                        TableCell.count(counts.failed()).shown(),
                        TableCell.count(counts.timeout()).shown(),
                        counts.missing() > 0
                                ? "; " + TableCell.count(counts.missing()).shown() + " are still to be run"
                                : "");
    }

    public static MarkStyle style(CellRuns cell) {
        return cell.disagrees() ? MarkStyle.CROSSED : MarkStyle.hollowIf(cell.unreliable());
    }

    /**
     * A caption's explanation of the marks that {@link #style} gives these cells, which also says if none was checked.
     */
    public static String marksNote(Collection<CellRuns> cells) {
        List<String> notes = new ArrayList<>();
        if (cells.stream().anyMatch(CellRuns::unreliable)) {
            notes.add(HOLLOW_NOTE);
        }
        notes.add(crossNote(cells));
        if (cells.stream().allMatch(cell -> cell.verdict() == Verdict.UNKNOWN)) {
            notes.add("Accuracy is unknown.");
        }
        notes.remove("");
        return String.join(" ", notes);
    }

    public static String crossNote(Collection<CellRuns> cells) {
        return cells.stream().anyMatch(CellRuns::disagrees)
                ? "A cross marks a sampler that disagrees with the reference or the baseline, and is not ranked."
                : "";
    }

    /** The line under a cell's row in a plot. */
    public static String remark(CellRuns cell) {
        return remark(cell, "");
    }

    public static String remark(CellRuns cell, String more) {
        return Stream.of(cell.disagrees() ? "disagrees" : "", more, losses(cell.counts()))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("; "));
    }

    public static String capitalised(String text) {
        return text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1);
    }

    /** Words as a column's name: "per 1,000 evaluations" is {@code per_1000_evaluations}. */
    public static String columnName(String words) {
        return words.toLowerCase(Locale.ROOT).replace(",", "").replace(' ', '_');
    }
}
