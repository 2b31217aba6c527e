package org.dsembench.harness.model.descriptor;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.harness.model.lower.CovariateSection;
import org.dsembench.harness.model.lower.DeclaredParameter;
import org.dsembench.harness.model.lower.ModelledCovariates;
import org.dsembench.harness.model.lower.Quantities;
import org.dsembench.harness.model.lower.Specification;
import org.dsembench.harness.model.prior.DefaultPriors;
import org.dsembench.samplers.Start;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Quantity;
import org.jspecify.annotations.Nullable;

/** An experiment under one condition. It is immutable. */
public final class Scenario {
    private final Experiment experiment;
    private final Condition condition;
    private final Specification specification;
    private final Simulation simulation;
    private final DerivedQuantities derived;
    private final Truths truths;
    private final StartRules start;
    private final List<SamplerEntry> samplers;
    private final double drawsScale;
    private final boolean restartMatters;
    private final @Nullable Scenario generating;

    /** @param generating for a fitted model, the scenario that makes its data */
    Scenario(Experiment experiment, YamlNode.Section root, Condition condition, @Nullable Scenario generating) {
        Design.checkRows(condition, InputException::new);
        this.experiment = experiment;
        this.condition = condition;
        Map<String, Double> modelFactors = new LinkedHashMap<>(condition.factors());
        modelFactors.keySet().removeAll(List.of("N", "T"));
        Scope scope = Scope.of(root.place(), condition.factors());
        specification = Specification.read(root, Scope.of(root.place(), modelFactors), condition.occasions());
        // A restart adds computed covariates to a dataset even if that has no breaks.
        restartMatters = specification.start().changesAfterBreak(model())
                && (mayHaveBreaks(root.child("data"), condition)
                        || model().covariates().stream().anyMatch(Covariate::isComputed));
        this.generating = generating;
        simulation = generating == null ? new Simulation(root, scope, condition, specification) : generating.simulation;
        if (generating != null) {
            ColumnChoice columns = new ColumnChoice(generating.model(), model());
            columns.missing().ifPresent(name -> {
                throw root.place().error("the data that are generated have no " + name);
            });
            columns.incompatibleResponse().ifPresent(name -> {
                throw root.place()
                        .error("the simulated values of " + name
                                + " are not all allowed by its entry under 'responses'");
            });
        }
        derived = new DerivedQuantities(
                root.child("derived"),
                scope,
                specification,
                generating == null ? DerivedQuantities.NONE : generating.derived);
        truths = new Truths(specification, derived, generating == null ? null : generating.truths);
        start = new StartRules(root, scope, specification);
        samplers = SamplerList.read(root, scope, experiment.isQuick());
        drawsScale = experiment.isQuick() ? SamplerList.quickScale(root.child("quick"), scope) : 1;
    }

    /** Whether the descriptor speaks of days whose nights have no number of steps, or of periods. */
    private static boolean mayHaveBreaks(YamlNode.Section data, Condition condition) {
        return condition.factors().containsKey("beeps")
                || data.get("period").isPresent()
                || data.get("night")
                        .map(night -> night.text().equals("break"))
                        .orElse(data.get("day").isPresent());
    }

    public Experiment experiment() {
        return experiment;
    }

    public Condition condition() {
        return condition;
    }

    /** The scenario whose model makes the data. It is this one, unless this is a fitted model or models a covariate that has a formula under {@code simulate}. */
    public Scenario generating() {
        return generating == null ? this : generating;
    }

    /** The part of another model's data, such as the generating model's, that this model is fitted to. */
    public Dataset select(Model source, Dataset data) {
        return generating == null
                ? data
                : ComputedCovariates.addTo(new ColumnChoice(source, model()).from(data), model());
    }

    /** This scenario with another N and T. */
    public Scenario resized(int participants, int occasions) {
        Map<String, Double> factors = new LinkedHashMap<>(condition.factors());
        factors.put("N", (double) participants);
        factors.put("T", (double) occasions);
        return experiment.scenario(new Condition(factors, condition.fitted()));
    }

    /**
     * The model. Variables and covariates have the names of data columns: {@code y[2]} is {@code y2}. A prior that the
     * descriptor leaves out is a placeholder here, so a posterior needs {@link #modelOn}.
     */
    public Model model() {
        return specification.model();
    }

    /** The model to fit to a dataset, whose scale sets the priors that the descriptor leaves out. */
    public Model modelOn(Dataset data) {
        return defaultPriors().on(data);
    }

    public DefaultPriors defaultPriors() {
        return specification.defaultPriors();
    }

    /** The true value of each reported or derived quantity that has one, as {@link Truths} defines it. */
    public Map<String, Double> truths() {
        return truths.byMeaning();
    }

    /** The parameters and random effects that have another meaning in the generating model. */
    public Set<String> changedMeanings() {
        return truths.changedMeanings();
    }

    public CovariateSection covariates() {
        return specification.covariates();
    }

    public Specification.Uncorrelated uncorrelated() {
        return specification.uncorrelated();
    }

    public List<Specification.CorrelatedPair> correlatedPairs() {
        return specification.correlatedPairs();
    }

    public ModelledCovariates modelledCovariates() {
        return specification.modelledCovariates();
    }

    /** The true value that the descriptor gives each of the model's parameters, or NaN. */
    public double[] statedTruth() {
        return specification.sampledParameters().stream()
                .mapToDouble(DeclaredParameter::truth)
                .toArray();
    }

    /** The values of {@link Model#parameters()} in a draw of {@link Model#reported()}. All responses must be normal. */
    public double[] sampledValues(double[] reported) {
        return specification.sampledValues(reported);
    }

    public DerivedQuantities derived() {
        return derived;
    }

    /** Throws an {@code InputException} unless data can be simulated: every truth and covariate rule is given. */
    public void requireSimulable() {
        simulation.requireComplete();
    }

    /** Throws an {@code InputException} unless data can be simulated from this very model. */
    public void requireSimulableAsFitted() {
        if (generating != null) {
            throw new InputException(experiment.file() + ": this command simulates data from the model that it fits, so"
                    + " no covariate can have both 'simulate' and 'known: false'. Remove one of them.");
        }
        requireSimulable();
    }

    /**
     * The transformed parameters of the equations, such as {@code tanh(phi)}, with deviations and covariates at zero.
     * Their leaves are {@code ParameterValue}s whose index also holds in {@link Model#reported()}.
     */
    public List<Quantity> naturalScale() {
        return Quantities.naturalScale(model());
    }

    /** Each participant's effects, then their transformations. An {@code Evaluator} gives them at any occasion. */
    public List<Quantity> perPerson() {
        return Quantities.perPerson(model());
    }

    /** The samplers that the descriptor lists. */
    public List<SamplerEntry> samplers() {
        return samplers;
    }

    /** The entry with this label, or else {@link SamplerEntry#unlisted}. */
    public SamplerEntry sampler(String label) {
        return samplers.stream()
                .filter(entry -> entry.label().equals(label))
                .findFirst()
                .orElse(SamplerEntry.unlisted(label));
    }

    /** The draws of a sampler whose entry gives none: its default, which the quick version shortens like any other. */
    public int defaultDraws(int samplersDefault) {
        return (int) SamplerList.scaled(samplersDefault, drawsScale);
    }

    /** Where chains begin on a dataset. A sampler with its own start ignores the descriptor's initial values. */
    public Start start(Dataset data, boolean ownStart) {
        return ownStart ? Start.unspecified(model(), data) : start.on(data);
    }

    /** The model's equations and then its priors as lines of plain text, with every index written out. */
    public List<String> equations() {
        return specification.lines();
    }

    /**
     * Lines that state the model, the truth, the rules of simulation and the initial values. Comments, layout, the
     * title, the rest of the grid and the samplers do not change them. They go into the fingerprint of each stored run,
     * so they must stay the same to the byte for any descriptor in a stored study.
     */
    public String canonical() {
        List<String> lines = new ArrayList<>(equations());
        if (restartMatters) {
            lines.add("restart: running");
        }
        lines.addAll(derived.lines());
        truths.byName().forEach((name, truth) -> lines.add("truth: " + name + " = " + SyntaxText.number(truth)));
        lines.addAll(
                generating == null
                        ? simulation.lines()
                        : generating
                                .canonical()
                                .lines()
                                .map(line -> "generated by " + line)
                                .toList());
        lines.addAll(start.lines());
        return String.join("\n", lines) + "\n";
    }

    /** How data are simulated. */
    public Simulation simulation() {
        return simulation;
    }
}
