package org.dsembench.harness.model.descriptor;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.SyntaxText;

/**
 * The days and nights of simulated series. The design's T occasions are the prompts, {@code beeps} of them a day. A night
 * is a break, or else takes {@code night} steps of the grid, through which the process runs on unobserved.
 */
public final class Days {
    static final String BEEPS = "beeps";
    static final String NIGHT = "night";

    /** The value of the factor {@code night} that stands for a break. */
    static final double BREAK = 0;

    /** The descriptor's key that, if false, makes {@code beeps} and {@code night} factors like any other. */
    static final String SWITCH = "simulate_nights";

    private static final int MAXIMUM_COUNT = 1_000_000;

    private final Condition condition;
    private final SourceLine place;
    private final int beeps;
    private final int night;

    /** Whether the descriptor's {@code data} section would read numbered days and beeps with this night. */
    private final boolean nightAsRead;

    /** Whether the descriptor speaks of nights, but does not say how many beeps lie between them. */
    private final boolean lacksBeeps;

    Days(YamlNode.Section root, Condition condition) {
        this.condition = condition;
        place = root.get("design").orElse(root).place();
        boolean simulated = root.get(SWITCH).map(Days::isTrue).orElse(true);
        boolean hasBeeps = simulated && condition.factors().containsKey(BEEPS);
        YamlNode.Section data = root.child("data");
        double nightOfData = data.get(NIGHT).map(Days::nightOfData).orElse(BREAK);
        beeps = hasBeeps ? count(BEEPS, condition.value(BEEPS), 1) : condition.occasions();
        int stated = hasBeeps ? count(NIGHT, condition.factors().getOrDefault(NIGHT, nightOfData), 0) : 1;
        night = beeps == 1 && stated == BREAK ? 1 : stated;
        nightAsRead = hasBeeps && stated == nightOfData;
        boolean dataHaveDays = data.entries().stream()
                .anyMatch(entry -> List.of("day", "beep", BEEPS, NIGHT)
                        .contains(entry.key().value()));
        lacksBeeps = simulated
                && !hasBeeps
                && (condition.factors().containsKey(NIGHT) || (dataHaveDays && nightOfData != 1));
    }

    /** The length of the grid: the prompts, and the steps of the nights between them. */
    public int occasions() {
        return (int) Math.min(Integer.MAX_VALUE, gridLength());
    }

    /** The grid's occasion of a prompt. Both count from 0. */
    public int occasionOf(int prompt) {
        return prompt / beeps * stepsPerDay() + prompt % beeps;
    }

    /** The last prompt at or before an occasion of the grid. */
    public int latestPrompt(int occasion) {
        return day(occasion) * beeps + Math.min(beep(occasion), beeps - 1);
    }

    public boolean isAtNight(int occasion) {
        return beep(occasion) >= beeps;
    }

    /** An occasion's day, from 0. */
    public int day(int occasion) {
        return occasion / stepsPerDay();
    }

    /** The steps since the first beep of an occasion's day. */
    public int beep(int occasion) {
        return occasion % stepsPerDay();
    }

    /** The occasions, besides the first, at which every series starts afresh. */
    public BitSet breaks() {
        BitSet breaks = new BitSet();
        for (int t = beeps; night == BREAK && t < condition.occasions(); t += beeps) {
            breaks.set(t);
        }
        return breaks;
    }

    /** Whether a file needs columns for the day and the beep, to be read back as the same dataset by this descriptor. */
    public boolean needsColumns() {
        return night == BREAK || nightAsRead;
    }

    /** The line for the scenario's canonical text, if there are nights. */
    Optional<String> line() {
        return night == 1
                ? Optional.empty()
                : Optional.of("days: %s beeps, and a night of %s".formatted(beeps, night == BREAK ? "a break" : night));
    }

    /** Throws an {@code InputException} unless these days can be simulated. */
    void requireComplete() {
        if (lacksBeeps) {
            throw place.error(
                    "the descriptor has nights, but its design does not say how long a simulated day is. Add a"
                            + " factor such as 'beeps: 5' to the design. To simulate series without nights, add the line '"
                            + SWITCH + ": false'");
        }
        Design.checkGrid(condition.participants(), gridLength(), place::error);
    }

    private long gridLength() {
        int last = condition.occasions() - 1;
        return (long) (last / beeps) * stepsPerDay() + last % beeps + 1;
    }

    private int stepsPerDay() {
        return beeps + Math.max(night, 1) - 1;
    }

    private int count(String factor, double value, int least) {
        if (!(value >= least && value <= MAXIMUM_COUNT && value == Math.rint(value))) {
            throw place.error(
                    "%s must be a whole number from 1 to %s%s, not %s. If this factor does not describe days, add the line '%s: false'"
                            .formatted(
                                    factor,
                                    MAXIMUM_COUNT,
                                    least == 0 ? ", or break" : "",
                                    SyntaxText.number(value),
                                    SWITCH));
        }
        return (int) value;
    }

    private static boolean isTrue(YamlNode node) {
        if (!List.of("true", "false").contains(node.text())) {
            throw node.place().error("expected true or false, not " + YamlNode.quote(node.text()));
        }
        return node.text().equals("true");
    }

    /** A value that is no number of steps is reported when a file is read. */
    private static double nightOfData(YamlNode node) {
        String text = node instanceof YamlNode.Text single ? single.value() : "";
        return text.matches("\\d+(\\.0*)?") ? Double.parseDouble(text) : text.equalsIgnoreCase("none") ? 1 : BREAK;
    }
}
