package org.dsembench.samplers.symbolic;

/** A within-level variable, so many occasions back. An observed variable stands for its centred response. */
public record Cell(int variable, int lag) {
    public Cell earlier(int steps) {
        return new Cell(variable, lag + steps);
    }
}
