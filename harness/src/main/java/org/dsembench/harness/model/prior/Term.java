package org.dsembench.harness.model.prior;

import java.util.ArrayList;
import java.util.List;
import org.dsembench.samplers.model.Expression;

/** One term of a sum, with its sign of 1 or −1. */
record Term(int sign, Expression formula) {
    /** The terms of a formula, without those by which a correlation block regresses an effect on earlier deviates. */
    static List<Term> of(Expression sum) {
        List<Term> terms = new ArrayList<>();
        collect(sum, 1, terms);
        return terms;
    }

    private static void collect(Expression formula, int sign, List<Term> terms) {
        if (formula instanceof Expression.Binary sum
                && (sum.operator() == Expression.Operator.ADD || sum.operator() == Expression.Operator.SUBTRACT)) {
            collect(sum.left(), sign, terms);
            collect(sum.right(), sum.operator() == Expression.Operator.ADD ? sign : -sign, terms);
        } else if (formula.leaves().stream().noneMatch(Expression.Deviate.class::isInstance)) {
            terms.add(new Term(sign, formula));
        }
    }
}
