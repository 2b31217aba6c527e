package org.dsembench.harness.dataset.file;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;

/** Tells the answers to a multiple-choice item, such as 1,3 for the first and third option, from decimals. */
final class ChoiceLists {
    private static final int MAX_OPTIONS = 30;
    private static final Pattern OPTION = Pattern.compile("\\d{1,2}");
    private static final Pattern LIST = Pattern.compile("(?:0|[1-9]\\d?)(?:, ?(?:0|[1-9]\\d?))++");

    /** This many different pairs, each in rising order like 1,3 and 2,5, are unlikely to be decimals. */
    private static final int RISING_PAIRS = 5;

    private ChoiceLists() {}

    /**
     * Whether the cells with commas in a column are more likely lists.
     *
     * @param cells the column's cells that are not missing
     * @param pointsElsewhere whether the file's other columns have decimal points and no decimal commas
     */
    static boolean areLikely(List<String> cells, boolean pointsElsewhere) {
        List<String> marked = cells.stream()
                .filter(cell -> cell.contains(",") || cell.contains("."))
                .distinct()
                .toList();
        if (marked.isEmpty()
                || !marked.stream().allMatch(cell -> LIST.matcher(cell).matches())) {
            return false;
        }
        List<int[]> lists = marked.stream()
                .map(cell -> Arrays.stream(cell.split(", ?"))
                        .mapToInt(Integer::parseInt)
                        .toArray())
                .toList();
        int highest = lists.stream().flatMapToInt(Arrays::stream).max().orElseThrow();
        if (highest > MAX_OPTIONS || lists.stream().anyMatch(list -> list[0] == list[1])) {
            return false;
        } else if (pointsElsewhere || lists.stream().anyMatch(list -> list.length > 2)) {
            return true;
        }
        IntSummaryStatistics single = cells.stream()
                .filter(cell -> OPTION.matcher(cell).matches())
                .mapToInt(Integer::parseInt)
                .filter(option -> option <= MAX_OPTIONS)
                .summaryStatistics();
        boolean halves = lists.stream().allMatch(list -> list[1] == 5 || list[1] == 0);
        boolean amongSingles = 4 * single.getCount() >= cells.size() && highest <= single.getMax();
        boolean rising = lists.size() >= RISING_PAIRS
                && lists.stream().allMatch(list -> list[0] < list[1])
                && lists.stream().mapToInt(list -> list[0]).distinct().count() > 2;
        return !halves && (amongSingles || rising);
    }
}
