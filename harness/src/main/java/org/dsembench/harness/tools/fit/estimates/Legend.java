package org.dsembench.harness.tools.fit.estimates;

import java.util.List;
import java.util.Map;
import org.dsembench.harness.dataset.time.FileOrigin;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.model.Level;

/**
 * What each row of a fit's estimates is, in the field's words and the user's column names. No two rows have the same
 * meaning.
 *
 * @param meanings the meaning of each population parameter, transformed parameter, derived quantity and standardised
 *     path, by its name
 * @param individuals the meaning of each value of one person or one timepoint, by its level and its name
 * @param transformed the row that takes another's place for the reader: {@code tanh(phi)} for phi, and likewise for
 *     {@code tanh(phi + g * -40)}, which sets a centred covariate to zero
 * @param matrices the correlations, one matrix for each level that has any
 */
public record Legend(
        Map<String, Meaning> meanings,
        Map<Level, Map<String, Meaning>> individuals,
        Map<String, String> transformed,
        List<Matrix> matrices) {
    /** A legend that describes no parameter. */
    public static final Legend NONE = new Legend(Map.of(), Map.of(), Map.of(), List.of());

    /**
     * The correlations of one level.
     *
     * @param level the end of the table's name, such as "between people"
     * @param members a description of each member, or an empty text if its name says all, by its name and in the model's order
     */
    public record Matrix(String level, String title, Map<String, String> members, List<Entry> entries) {}

    /** The parameter below a matrix's diagonal at two of its members. */
    public record Entry(String row, String column, String parameter) {}

    public static Legend of(Scenario scenario, FileOrigin origin) {
        return new LegendWriter(scenario, origin::label).legend();
    }

    /** The meaning of a row, or an empty text if it has none. */
    public String meaning(String name) {
        return find(meanings, name).text();
    }

    /** The meaning of a row of one person or one timepoint. */
    public String meaning(Level level, String name) {
        return find(individuals.getOrDefault(level, Map.of()), name).text();
    }

    /** The {@link Meaning#label() label} of a row, or else its name. */
    public String label(String name) {
        return find(meanings, name).label();
    }

    public String label(Level level, String name) {
        return find(individuals.getOrDefault(level, Map.of()), name).label();
    }

    public Section section(String name) {
        return find(meanings, name).section();
    }

    public boolean isCorrelation(String parameter) {
        return matrices.stream()
                .flatMap(matrix -> matrix.entries.stream())
                .anyMatch(entry -> entry.parameter.equals(parameter));
    }

    private static Meaning find(Map<String, Meaning> meanings, String name) {
        return meanings.getOrDefault(name, new Meaning(Section.FIXED_EFFECTS, "", name));
    }
}
