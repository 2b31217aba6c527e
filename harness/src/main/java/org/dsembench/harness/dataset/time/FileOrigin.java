package org.dsembench.harness.dataset.time;

import java.util.List;
import java.util.Optional;
import org.dsembench.harness.dataset.columns.ModelRows;

/** Where a dataset's values stand in the user's file, for messages and labels. */
public final class FileOrigin {
    private final ModelRows modelRows;
    private final Placement placement;
    private final int occasions;
    private final Optional<DayLayout> days;

    public FileOrigin(ModelRows modelRows, Placement placement, Grid grid) {
        this.modelRows = modelRows;
        this.placement = placement;
        occasions = grid.occasions();
        days = grid.days();
    }

    /** How the days lie on the grid, if time came from days and beeps. */
    public Optional<DayLayout> days() {
        return days;
    }

    public ModelRows rows() {
        return modelRows;
    }

    /** The name of the column of a model's variable or covariate. One that is latent or computed keeps its own name. */
    public String column(String variable) {
        int index = modelRows.variables().indexOf(variable);
        return index < 0 ? variable : column(index);
    }

    /** A variable's {@link #column(String) column} with any rescaling, such as "(age - 40)". Estimates are in its units. */
    public String label(String variable) {
        int index = modelRows.variables().indexOf(variable);
        return index < 0 ? variable : modelRows.rescaled(index, column(index));
    }

    /** The name of the column of an indicator that is measured over time. */
    public String column(int indicator) {
        return modelRows.table().names().get(modelRows.column(indicator));
    }

    /** An observed response as it was written, such as "9999 on line 12". */
    public String cell(int person, int occasion, int indicator) {
        int row = placement.row(person * occasions + occasion).orElseThrow();
        return modelRows.table().cell(row, modelRows.column(indicator)) + " on "
                + modelRows.table().place(row);
    }

    /** The option that leaves these people out, ready to paste. It is empty if no one would remain. */
    public Optional<String> optionWithout(List<String> ids) {
        return modelRows.optionWithout(ids);
    }
}
