package org.dsembench.samplers.compile.factor;

import java.util.List;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;

/**
 * The latent states and missing responses that a sampler draws, in a region with a row for each occasion. The data hold
 * zero for a missing response and this region holds zero for an observed one, so the sum of the two is always the
 * response's value.
 *
 * @param variables the variables that have a slot in each row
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
