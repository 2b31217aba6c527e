package org.dsembench.harness.tools.power;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.formula.RandomFunctions;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.model.generate.Simulated;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.statespace.StateSpace;

/**
 * How many of the people that a descriptor's true values generate have a process that is not stationary.
 *
 * @param share their share before any are drawn again
 * @param needsRule whether some could get past the descriptor's own {@code redraw_until}
 */
record UnstablePeople(double share, boolean needsRule) {
    static final String RULE = "spectral_radius < 1";

    private static final int PEOPLE = 1000;

    /**
     * @param stated the scenario with the descriptor's own rules
     * @param guarded the same with {@link #RULE} added, whose series cannot explode
     */
    static UnstablePeople of(Scenario stated, Scenario guarded, boolean hasOwnRules) {
        UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(1L);
        Scenario sample = guarded.resized(PEOPLE, guarded.model().maximumLag() + 1);
        Simulated simulated = Generator.simulateWithDeviations(sample, random);
        RandomFunctions draws = new RandomFunctions(random);
        for (double[] deviates : simulated.truth().deviates(Level.PERSON)) {
            Arrays.setAll(deviates, person -> draws.normal());
        }
        Model model = sample.model();
        StateSpace system = new StateSpace(model, simulated.data(), simulated.truth());
        Evaluator values = new Evaluator(model, simulated.data(), simulated.truth());
        double[] radii = new double[PEOPLE];
        Arrays.setAll(radii, system::spectralRadius);
        // Without rules of its own, a descriptor needs one wherever people differ: a study draws many more than these.
        boolean needsRule = !hasOwnRules && Arrays.stream(radii).anyMatch(radius -> Math.abs(radius - radii[0]) > 1e-9);
        for (int k = 0; k < PEOPLE && !needsRule; k++) {
            int person = k;
            needsRule = radii[k] >= 1
                    && stated.simulation().accepts(formula -> values.value(formula, person, 0), () -> radii[person]);
        }
        return new UnstablePeople(
                Arrays.stream(radii).filter(radius -> radius >= 1).count() / (double) PEOPLE, needsRule);
    }

    /** Whether a lagged effect changes over time, so that one occasion's spectral radius does not decide stability. */
    static boolean dynamicsVary(Model model) {
        return model.variables().stream()
                .flatMap(variable -> variable.equation().terms().stream())
                .anyMatch(term -> term.lag() > 0 && model.variesWithTime(term.coefficient()));
    }
}
