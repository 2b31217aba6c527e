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

/** What the pages of studies and of fits do alike. */
public final class PageConventions {
    /** The effective sample sizes that the paper takes as targets: for means, for intervals and for high precision. */
    public static final List<Integer> TARGETS = List.of(400, 1_000, 10_000);

    /** Follows a figure that rests on a run that has not converged. */
    public static final String UNRELIABLE = "*";

    public static final String UNRELIABLE_NOTE =
            UNRELIABLE + " Includes runs that have not converged (R-hat not under 1.01), whose ESS is unreliable.";

    /** Follows a figure of a sampler that disagrees. */
    public static final String WRONG = "†";

    public static final String WRONG_NOTE =
            WRONG + " The sampler disagrees with the reference or the baseline, so this is no merit.";

    private static final String HOLLOW_NOTE =
            "Marks that are white inside include runs that have not converged, whose ESS is unreliable.";

    /** These keep their colours from one report to the next. */
    private static final List<String> USUAL_SAMPLERS = Stream.concat(
                    BuiltInSamplers.names().stream(), Peers.names().stream())
            .toList();

    private PageConventions() {}

    public static Palette colours(Collection<String> samplers) {
        return new Palette(samplers, USUAL_SAMPLERS);
    }

    /** The names under each group's name, in order. The group of {@code phi[1,2]} is {@code phi}. */
    public static Map<String, List<String>> groups(Collection<String> parameters) {
        return parameters.stream()
                .collect(Collectors.groupingBy(PageConventions::group, LinkedHashMap::new, Collectors.toList()));
    }

    public static String group(String parameter) {
        return parameter.replaceFirst("(?s)\\[.*", "");
    }

    /** The diagnostics of one parameter, by the rules of a whole run's. */
    public static Convergence judged(Summary summary) {
        return Convergence.of(List.of(summary));
    }

    public static TableCell doubted(TableCell cell, boolean unreliable) {
        return unreliable ? cell.marked(UNRELIABLE) : cell;
    }

    /** Such as "1 run" or "1,200 runs". */
    public static String counted(long number, String noun) {
        return TableCell.count(number).shown() + " " + noun + (number == 1 ? "" : "s");
    }

    /** A figure that rests on the ESS of a cell's runs. */
    public static TableCell doubted(CellRuns cell, double value) {
        return doubted(TableCell.number(value), cell.unreliable())
                .marked(cell.disagrees() && !Double.isNaN(value) ? WRONG : "");
    }

    public static TableCell doubted(Pairing pairing, double value) {
        return doubted(TableCell.number(value), pairing.unreliable())
                .marked(pairing.disagrees() && !Double.isNaN(value) ? WRONG : "");
    }

    /** For the label of a row in a plot, which cannot show such runs. */
    public static String losses(RunCounts tally) {
        List<String> losses = new ArrayList<>();
        if (tally.failed() > 0) {
            losses.add(tally.failed() + " failed");
        }
        if (tally.timeout() > 0) {
            losses.add(tally.timeout() + " timed out");
        }
        return String.join(", ", losses);
    }

    public static String sentence(RunCounts tally) {
        return "Of %s, %s finished (%s unconverged), %s failed and %s timed out%s."
                .formatted(
                        counted(tally.ended() + tally.missing(), "run"),
                        TableCell.count(tally.ok()).shown(),
                        TableCell.count(tally.unconverged()).shown(),
                        TableCell.count(tally.failed()).shown(),
                        TableCell.count(tally.timeout()).shown(),
                        tally.missing() > 0
                                ? "; " + TableCell.count(tally.missing()).shown() + " are still to be run"
                                : "");
    }

    public static MarkStyle style(CellRuns cell) {
        return cell.disagrees() ? MarkStyle.CROSSED : MarkStyle.hollowIf(cell.unreliable());
    }

    /** For a caption: what {@link #style} shows of these cells, and whether their accuracy was checked at all. */
    public static String marksNote(Collection<CellRuns> cells) {
        List<String> notes = new ArrayList<>();
        if (cells.stream().anyMatch(CellRuns::unreliable)) {
            notes.add(HOLLOW_NOTE);
        }
        notes.add(crossNote(cells));
        if (cells.stream().allMatch(cell -> cell.verdict() == Verdict.UNKNOWN)) {
            notes.add("Accuracy is unchecked.");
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
        return Stream.of(cell.disagrees() ? "disagrees" : "", more, losses(cell.tally()))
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
