package org.dsembench.harness.tools.fit.estimates;

import java.util.Optional;
import org.dsembench.samplers.model.Expression;

/** Questions about the form of a model's formulas. */
public final class FormulaShapes {
    private FormulaShapes() {}

    /** The b of a formula a + bx, or nothing if it is not linear in x. It is zero if the formula lacks x. */
    public static Optional<Expression> slope(Expression formula, Expression x) {
        if (!formula.leaves().contains(x)) {
            return Optional.of(Expression.of(0));
        } else if (!(formula instanceof Expression.Binary binary)) {
            return formula.equals(x) ? Optional.of(Expression.of(1)) : Optional.empty();
        } else {
            return slope(binary.left(), x)
                    .flatMap(left -> slope(binary.right(), x).flatMap(right -> switch (binary.operator()) {
                        case ADD -> Optional.of(left.plus(right));
                        case SUBTRACT -> Optional.of(left.minus(right));
                        case MULTIPLY ->
                            left.is(0) || right.is(0)
                                    ? Optional.of(left.times(binary.right())
                                            .plus(binary.left().times(right)))
                                    : Optional.<Expression>empty();
                        case DIVIDE ->
                            right.is(0) ? Optional.of(left.over(binary.right())) : Optional.<Expression>empty();
                    }));
        }
    }

    /** A predictor as a descriptor writes it, but without blanks: {@code y2}, {@code lag(y2)} or {@code lag(y2,2)}. */
    public static String lagged(String name, int lag) {
        return lag == 0 ? name : "lag(" + name + (lag == 1 ? "" : "," + lag) + ")";
    }
}
