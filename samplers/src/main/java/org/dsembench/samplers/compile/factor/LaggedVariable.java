package org.dsembench.samplers.compile.factor;

/**
 * A within-level variable, {@code lag} occasions back. It is also called a <em>cell</em> of the table of variables by
 * occasions. An observed variable stands for its centred response.
 */
public record LaggedVariable(int variable, int lag) {
    public LaggedVariable earlier(int steps) {
        return new LaggedVariable(variable, lag + steps);
    }
}
