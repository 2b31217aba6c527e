package org.dsembench.harness.report.study;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.ranking.Contender;
import org.dsembench.harness.analysis.ranking.CostRatio;
import org.dsembench.harness.analysis.ranking.Ranking;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.TitledTable;

/** The ranking as tables: by condition for each experiment, and pooled over a study. */
public final class RankingTables {
    private static final String METHOD =
            ("A run's projected time is its warm-up plus the target divided by its rate, which"
                            + " is its smallest bulk- or tail-ESS per CPU second after warm-up. The table has geometric means."
                            + " The ratio divides a sampler's time by the first's on the same datasets, and has a 95%% t"
                            + " interval. A sampler leads another if that interval lies beyond %s, or on a single dataset if"
                            + " the ratio exceeds %s. Its rank is one more than the number that lead it, and never better than a cheaper sampler's."
                            + " A mostly unconverged sampler also ranks behind any converged one that is over %2$s times as fast. ")
                    .formatted(Numbers.exact(CostRatio.MARGIN), Numbers.exact(CostRatio.SINGLE_RUN_MARGIN));

    private RankingTables() {}

    /** One sampler in one ranking. */
    record Row(Ranking ranking, Contender contender) {
        static List<Row> of(List<Ranking> rankings) {
            return rankings.stream()
                    .flatMap(ranking -> ranking.contenders().stream().map(one -> new Row(ranking, one)))
                    .toList();
        }

        /** The sampler's only cell, in a ranking of one condition. */
        CellRuns cell() {
            return contender.cells().get(0);
        }

        TableCell rank() {
            return ranking.rank(contender).stream()
                    .mapToObj(TableCell::count)
                    .findFirst()
                    .orElse(TableCell.EMPTY);
        }

        /** A part of the ratio to the first sampler, which is exactly 1 for that sampler and NaN without a rank. */
        double ratio(ToDoubleFunction<CostRatio> part) {
            if (ranking.rank(contender).isEmpty()) {
                return Double.NaN;
            }
            return ranking.ranked().get(0).equals(contender) ? 1 : part.applyAsDouble(ranking.ratioToFirst(contender));
        }
    }

    static TitledTable byCondition(ExperimentRuns experiment) {
        List<Row> rows = Row.of(Ranking.byCondition(experiment));
        Columns<Row> columns = new Columns<Row>().include(ExperimentHeadings.cellColumns(experiment), Row::cell);
        addRanking(columns, rows);
        return ExperimentHeadings.titledTable(
                experiment, title(experiment.target()), note(rows), columns, row -> row.contender.counts(), rows);
    }

    /** The ranking over all conditions of the experiments. */
    public static TitledTable pooled(List<ExperimentRuns> experiments) {
        Ranking ranking = Ranking.pooled(experiments);
        List<Row> rows = Row.of(List.of(ranking));
        Columns<Row> columns = new Columns<Row>().text("sampler", "Sampler", row -> row.contender.sampler());
        addRanking(columns, rows);
        columns.count("conditions", "Conditions", row -> row.contender.cells().size())
                .include(ExperimentHeadings.countColumns(), row -> row.contender.counts());
        boolean quick =
                experiments.stream().anyMatch(experiment -> experiment.plan().quick());
        if (quick) {
            columns.text("quick", "Quick", row -> "true");
        }
        return new TitledTable(
                title(ranking.target()) + (quick ? " (quick)" : ""),
                note(rows) + " All conditions have the same weight.",
                columns.of(rows));
    }

    private static String title(double target) {
        return "Ranking by projected CPU seconds to an ESS of " + Numbers.fixed(target, 0);
    }

    private static String note(List<Row> rows) {
        return METHOD
                + (hasApproximation(rows)
                        ? "An approximation's error is the largest difference of a posterior mean or SD from that of the"
                                + " reference or the baseline, in posterior SDs, as a median over its runs. "
                        : "")
                + PageConventions.UNRELIABLE_NOTE;
    }

    private static void addRanking(Columns<Row> columns, List<Row> rows) {
        columns.add("rank", "Rank", Row::rank)
                .add("seconds_to_target", "Projected seconds", row -> marked(row, row.contender.seconds()))
                .number("warmup_seconds", "Warm-up seconds", row -> row.contender.warmupSeconds())
                .add("ess_per_second", "ESS per second", row -> marked(row, row.contender.essPerSecond()))
                .number("ratio", "Ratio to the first", row -> row.ratio(CostRatio::value))
                .number("ratio_low", "From", row -> row.ratio(CostRatio::low))
                .number("ratio_high", "To", row -> row.ratio(CostRatio::high));
        if (hasApproximation(rows)) {
            columns.number("cpu_seconds", "Measured seconds", row -> row.contender.measuredSeconds())
                    .number(
                            "approximation_error",
                            "Error",
                            row -> row.contender.isApproximate() ? row.contender.largestError() : Double.NaN);
        }
        columns.text("remark", "Remark", RankingTables::remark).count("target", "Target", row -> row.ranking.target());
    }

    private static boolean hasApproximation(List<Row> rows) {
        return rows.stream().anyMatch(row -> row.contender.isApproximate());
    }

    private static TableCell marked(Row row, double value) {
        return PageConventions.marked(
                TableCell.number(value), row.contender.counts().unconverged() > 0 && !Double.isNaN(value));
    }

    private static String remark(Row row) {
        return row.ranking.exclusion(row.contender).map(RankingTables::reason).orElseGet(() -> doubts(row.contender));
    }

    private static String reason(Ranking.Exclusion exclusion) {
        return switch (exclusion) {
            case NOT_RUN -> "not run yet";
            case APPROXIMATE -> "approximate";
            case WRONG -> "disagrees";
            case UNFINISHED -> "half or more failed, timed out or gave no ESS";
            case INCOMPLETE -> "ran under fewer conditions";
            case UNMEASURED -> "warm-up and sampling not timed apart";
        };
    }

    private static String doubts(Contender contender) {
        List<String> doubts = new ArrayList<>();
        if (!contender.canLead()) {
            doubts.add("mostly unconverged");
        }
        if (contender.isBounded()) {
            doubts.add("upper bound");
        }
        if (contender.lostRuns() > 0) {
            doubts.add(PageConventions.counted(contender.lostRuns(), "second attempt"));
        }
        return String.join("; ", doubts);
    }
}
