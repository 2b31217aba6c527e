package org.dsembench.harness.descriptor;

import java.util.List;
import java.util.Map;
import org.dsembench.samplers.Start;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Quantity;

/** An experiment under one condition. It is immutable. */
public final class Scenario {
    private Scenario() {}

    public Experiment experiment() {
        throw new UnsupportedOperationException();
    }

    public Condition condition() {
        throw new UnsupportedOperationException();
    }

    /** The same with another N and T. */
    public Scenario resized(int participants, int occasions) {
        throw new UnsupportedOperationException();
    }

    /** The model. Variables and covariates have the names of data columns: {@code y[2]} is {@code y2}. */
    public Model model() {
        throw new UnsupportedOperationException();
    }

    /** The true value of each of {@link Model#reported()} for which the descriptor gives one. */
    public Map<String, Double> truths() {
        throw new UnsupportedOperationException();
    }

    /** Throws an {@code InputException} unless data can be simulated: every truth and covariate rule is given. */
    public void requireSimulable() {
        throw new UnsupportedOperationException();
    }

    /**
     * The transformed parameters of the equations, such as {@code tanh(phi)}, with deviations and covariates at zero.
     * Their leaves are {@code ParameterValue}s whose index also holds in {@link Model#reported()}.
     */
    public List<Quantity> naturalScale() {
        throw new UnsupportedOperationException();
    }

    /** Each participant's effects, then their transformations. An {@code Evaluator} gives them at any occasion. */
    public List<Quantity> perPerson() {
        throw new UnsupportedOperationException();
    }

    /** The samplers that the descriptor lists. */
    public List<SamplerEntry> samplers() {
        throw new UnsupportedOperationException();
    }

    /** The entry with this label, or else {@link SamplerEntry#unlisted}. */
    public SamplerEntry sampler(String label) {
        throw new UnsupportedOperationException();
    }

    /** Where the sampler's chains begin on a dataset. */
    public Start start(Dataset data, SamplerEntry sampler) {
        throw new UnsupportedOperationException();
    }

    /** The model's equations and then its priors as lines of plain text, with every index written out. */
    public List<String> equations() {
        throw new UnsupportedOperationException();
    }

    /**
     * Lines that state the model, the truth, the rules of simulation and the initial values. Comments, layout, the
     * title, the rest of the grid and the samplers do not change them.
     */
    public String canonical() {
        throw new UnsupportedOperationException();
    }
}
