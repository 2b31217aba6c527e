package org.dsembench.harness.model.generate;

import java.util.Arrays;
import org.dsembench.harness.model.descriptor.Days;
import org.dsembench.harness.model.descriptor.MissingRules;
import org.dsembench.harness.model.formula.RandomFunctions;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/** Blanks one participant's responses by the descriptor's rules, occasion by occasion, since a rule may look back. */
final class MissingByRules implements MissingRules.Series {
    private final Model model;
    private final Evaluator values;
    private final double[][] states;
    private final double[][][] responses;
    private final Days days;
    private final int person;

    /** The states are indexed by variable and the responses by indicator, and then both by participant and occasion. */
    MissingByRules(Model model, Evaluator values, double[][] states, double[][][] responses, Days days, int person) {
        this.model = model;
        this.values = values;
        this.states = states;
        this.responses = responses;
        this.days = days;
        this.person = person;
    }

    @Override
    public int person() {
        return person;
    }

    void apply(MissingRules rules, RandomFunctions draws) {
        int[] indicators = model.indicators();
        int series = model.seriesIndicators().length;
        int last = days.occasions() - 1;
        int prompts = days.latestPrompt(last) + 1;
        int length = rules.length(this, prompts, draws);
        for (int prompt = 0; prompt < prompts; prompt++) {
            int t = days.occasionOf(prompt);
            if (prompt < length && rules.dropsOut(this, t, draws)) {
                length = prompt;
            }
            boolean skipped = prompt >= length || rules.skips(this, t, draws);
            for (int u = 0; u < series; u++) {
                if (skipped || rules.omits(model.variables().get(indicators[u]).name(), this, t, draws)) {
                    responses[u][person][t] = Double.NaN;
                }
            }
        }
        // An outcome is asked for at the end, so that its chance can depend on having dropped out.
        for (int u = series; u < indicators.length; u++) {
            if (rules.omits(model.variables().get(indicators[u]).name(), this, last, draws)) {
                responses[u][person][0] = Double.NaN;
            }
        }
    }

    @Override
    public double value(Expression formula, int occasion) {
        return values.value(formula, person, occasion);
    }

    @Override
    public double variable(int variable, int occasion) {
        Variable stated = model.variables().get(variable);
        int t = stated.outcome() ? 0 : occasion;
        return value(stated.between(), Math.max(0, t)) + (t < 0 ? 0 : states[variable][cell(t)]);
    }

    @Override
    public boolean isMissing(int variable, int occasion) {
        return Double.isNaN(responses[Arrays.binarySearch(model.indicators(), variable)][person][occasion]);
    }

    @Override
    public boolean isSkipped(int occasion) {
        // No one is asked at night, so the evening's last prompt stands for it.
        int asked = days.occasionOf(days.latestPrompt(occasion));
        return Arrays.stream(model.seriesIndicators()).allMatch(v -> isMissing(v, asked));
    }

    private int cell(int occasion) {
        return person * days.occasions() + occasion;
    }
}
