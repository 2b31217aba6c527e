package org.dsembench.samplers.compile.factor;

import java.util.List;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;

/**
 * Latent states and missing responses in a region, with a row for each occasion. A response is zero where it is
 * missing, and its slot is zero where it is not, so their sum is its value.
 *
 * @param variables those that have a slot in each row
 */
public record SampledCells(Formulas formulas, Region region, List<Integer> variables) {
    public int rowSize() {
        return variables.size() * Lanes.WIDTH;
    }

    public Node slot(int variable, int shift) {
        return region.at(shift * rowSize() + variables.indexOf(variable) * Lanes.WIDTH);
    }

    public Node value(LaggedVariable cell, int shift) {
        int when = shift - cell.lag();
        int indicator = formulas.indicator(cell.variable());
        Node response =
                indicator < 0 ? formulas.graph().zero() : formulas.panel().response(indicator, when);
        return variables.contains(cell.variable()) ? response.plus(slot(cell.variable(), when)) : response;
    }
}
