package org.dsembench.harness.model.formula;

import java.util.List;

/** A parsed formula. Its names have no meaning yet. */
public sealed interface Syntax {
    /** A number. */
    record Literal(double value) implements Syntax {}

    /** {@code phi} or {@code phi[r, c]}. */
    record Name(String base, List<Syntax> indices) implements Syntax {}

    /** A function call. A sign and {@code not} are calls of the functions {@code -} and {@code not}. */
    record Call(String function, List<Syntax> arguments) implements Syntax {}

    /** An operator between two formulas. That includes a range's {@code :} and an equation's {@code =} or {@code ~}. */
    record Infix(String operator, Syntax left, Syntax right) implements Syntax {}

    /** {@code body for index in range if filter}. Several indices nest, the first outermost. */
    record Loop(Syntax body, String index, Syntax range, Syntax filter) implements Syntax {}
}
