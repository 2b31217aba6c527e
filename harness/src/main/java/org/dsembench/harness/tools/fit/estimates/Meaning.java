package org.dsembench.harness.tools.fit.estimates;

/**
 * What one row of a fit's estimates is in the model, in the user's column names.
 *
 * @param text the description in tables, such as "random-effect SD between people: mean of joy"
 * @param label a shorter description, such as "mean of joy", for a figure that already shows the section's title
 */
public record Meaning(Section section, String text, String label) {
    Meaning(Section section, String text) {
        this(section, text, text);
    }
}
