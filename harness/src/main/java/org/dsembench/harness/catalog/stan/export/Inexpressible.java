package org.dsembench.harness.catalog.stan.export;

/** Why a model cannot be written in Stan. */
final class Inexpressible extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    Inexpressible(String reason) {
        super(reason);
    }
}
