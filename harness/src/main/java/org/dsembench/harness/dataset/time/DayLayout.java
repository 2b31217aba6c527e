package org.dsembench.harness.dataset.time;

/**
 * How a file's days lie on the grid.
 *
 * @param night the steps from a day's last beep to the next day's first, or 0 if the night is a break
 */
public record DayLayout(int beeps, int night) {
    public int stepsPerDay() {
        return beeps + Math.max(night, 1) - 1;
    }
}
