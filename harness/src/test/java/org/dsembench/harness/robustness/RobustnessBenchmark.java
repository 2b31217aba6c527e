package org.dsembench.harness.robustness;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Fits {@link OrdinaryProblem}s at a sampler's defaults and counts the failures. See results/validation.md. */
final class RobustnessBenchmark {
    private static final int REFERENCE_DRAWS = 2500;

    private RobustnessBenchmark() {}

    /** The arguments are a sampler, the first and last seeds, and the largest N × T that gets a reference. */
    public static void main(String[] args) {
        Map<String, Integer> counts = new TreeMap<>();
        for (long seed = Long.parseLong(args[1]); seed <= Long.parseLong(args[2]); seed++) {
            OrdinaryProblem ordinary = new OrdinaryProblem(seed, 1);
            Trial trial = Trial.of(args[0], Map.of(), ordinary.problem(), seed);
            String verdict = trial.converged() ? "converged" : "NOT CONVERGED";
            String details = trial.toString();
            if (trial.converged() && ordinary.cells() <= Integer.parseInt(args[3])) {
                Trial reference = Trial.reference(ordinary, REFERENCE_DRAWS);
                List<String> wrong =
                        reference.converged() ? trial.wrongAgainst(reference, ordinary.scenario.model()) : List.of();
                verdict += !reference.converged()
                        ? ", but the reference did not"
                        : wrong.isEmpty() ? " and agrees" : " and is WRONG";
                details += (wrong.isEmpty() ? "" : " " + wrong) + "; reference: " + reference;
            }
            counts.merge(verdict, 1, Integer::sum);
            System.out.println(ordinary + ": " + verdict + ". " + details);
        }
        counts.forEach((verdict, count) -> System.out.println(count + " " + verdict));
    }
}
