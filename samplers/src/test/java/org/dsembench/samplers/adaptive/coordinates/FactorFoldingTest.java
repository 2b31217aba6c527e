package org.dsembench.samplers.adaptive.coordinates;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Response;
import org.dsembench.samplers.model.Variable;
import org.junit.jupiter.api.Test;

class FactorFoldingTest {
    private static Variable binaryItem(Expression between) {
        return new Variable("y", true, between, new Equation(Expression.of(0), List.of(), Expression.of(1)), null)
                .withResponse(Response.Ordinal.binary());
    }

    @Test
    void anItemLosesItsFactorTermAndNothingElse() {
        Expression nu = new Expression.EffectValue(Level.PERSON, 0);
        Expression trait = new Expression.EffectValue(Level.PERSON, 1);
        Model model = new Model(
                List.of(new Parameter("loading", new Prior.Flat(0, 1))),
                List.of(
                        new Effect("nu", Expression.of(0), Expression.of(1)),
                        new Effect("trait", Expression.of(0), Expression.of(1))),
                List.of(),
                List.of(),
                List.of(binaryItem(nu.plus(new Expression.ParameterValue(0).times(trait)))),
                List.of(),
                List.of());

        assertEquals(List.of(binaryItem(nu)), FactorFolding.apply(model).variables());
    }
}
