package org.dsembench.samplers.gibbs.conditional;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.ModelSize;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.NormalStream;
import org.dsembench.samplers.compile.layout.LaneAssignment;
import org.dsembench.samplers.compile.layout.SeriesTable;
import org.dsembench.samplers.gibbs.conditional.CrossProducts.Quadratic;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/** All the generated code of the Gibbs sampler for one problem. Chains share it. */
public final class GibbsKernels {
    private final Problem problem;

    private final LaneAssignment lanes;
    private final Scheme scheme;
    final Formulas formulas;
    private final Conjugacy conjugacy;
    final SampledStates states;
    final StateDraws draws;
    private final List<ThresholdConditional> thresholds;
    final CrossProducts products;
    final InvariantConditionals conditionals;
    final LinearBlocks blocks;
    private final List<TimeRidge> ridges;
    private final Optional<TimePrior> timePrior;
    final Region timeTotals;
    private final List<TimeConditional> timeConditionals;
    final Kernel coefficients;
    final SeriesTable series;
    final Consumer<Frame> data;

    public GibbsKernels(Problem stated, Scheme scheme) {
        if (scheme != Scheme.SINGLE_SITE) {
            stated.model().requireNormalResponses("this Gibbs sampler");
        }
        lanes = LaneAssignment.byLength(stated.data());
        problem = new Problem(
                stated.model(),
                lanes.toLaneOrder(stated.data()),
                random -> lanes.toLaneOrder(stated.start().draw(random)),
                stated.threads());
        this.scheme = scheme;
        Model model = problem.model();
        boolean centred = scheme == Scheme.CENTRED;
        formulas = new Formulas(ModelSize.graphFor(model), model, problem.data(), scheme.form());
        Dynamics dynamics = Dynamics.withoutExactEquations(formulas);
        states = new SampledStates(dynamics);
        draws = new StateDraws(states, centred);
        products = new CrossProducts(states);
        conjugacy = new Conjugacy(
                dynamics,
                centred
                        ? Stream.concat(priors(Level.PERSON), priors(Level.TIME))
                                .toList()
                        : List.of());
        timePrior = centred && !model.timeEffects().isEmpty() ? Optional.of(new TimePrior(problem)) : Optional.empty();
        List<Quadratic> withPriors = scheme == Scheme.SINGLE_SITE
                ? products.quadratics
                : Stream.concat(
                                products.quadratics.stream(),
                                priors(Level.PERSON).map(EffectPrior::asQuadratic))
                        .toList();
        blocks = new LinearBlocks(scheme, formulas, conjugacy, withPriors, parameter -> !isInTimePrior(parameter));
        ridges = scheme == Scheme.GLM
                ? TimeRidge.find(
                        model,
                        formulas.panel().data(),
                        blocks.all.stream()
                                .flatMapToInt(block -> Arrays.stream(block.parameters()))
                                .toArray())
                : List.of();
        timeTotals = formulas.graph().region();
        thresholds = ThresholdConditional.all(states, timeTotals);
        Set<Node> drawnElsewhere = new HashSet<>(blocks.unknowns);
        thresholds.forEach(item -> item.response()
                .parameters()
                .forEach(k -> drawnElsewhere.add(formulas.parameters().at(k))));
        conditionals = new InvariantConditionals(
                formulas, products, centred ? withPriors : products.quadratics, drawnElsewhere);
        timeConditionals = IntStream.range(0, model.timeEffects().size())
                .mapToObj(effect -> TimeConditional.of(states, effect, timeTotals))
                .toList();
        coefficients = states.compileCoefficients();
        series = SeriesTable.ofAllOccasions(formulas.panel());
        data = series.frameBinder();
    }

    /**
     * The problem with its participants in the order of their lanes, which is how every part of a sweep numbers them.
     */
    public Problem problem() {
        return problem;
    }

    public LaneAssignment lanes() {
        return lanes;
    }

    public Scheme scheme() {
        return scheme;
    }

    public Conjugacy conjugacy() {
        return conjugacy;
    }

    public List<ThresholdConditional> thresholds() {
        return thresholds;
    }

    /** The directions along which a mean trades off against timepoint deviates. */
    public List<TimeRidge> ridges() {
        return ridges;
    }

    /** The prior of the timepoint effects, if these are centred. */
    public Optional<TimePrior> timePrior() {
        return timePrior;
    }

    /** The conditional of each timepoint effect. */
    public List<TimeConditional> timeConditionals() {
        return timeConditionals;
    }

    /** The parameters and participants' effects that are updated one at a time, in families that share kernels. */
    public List<InvariantConditionals.Family> families() {
        return conditionals.families;
    }

    /** The unknowns that are drawn jointly. */
    public List<LinearBlock> linearBlocks() {
        return blocks.all;
    }

    /** Whether the prior of the centred timepoint effects depends on a parameter. */
    public boolean isInTimePrior(int parameter) {
        return timePrior.filter(prior -> prior.dependsOn(parameter)).isPresent();
    }

    /** Visits each cell that a chain draws, with the participants numbered by their lanes. */
    public void forEachUnknownCell(Dynamics.CellVisitor visitor) {
        states.dynamics.forEachUnknownCell(visitor);
    }

    /** The value that is subtracted from a lane's responses on an observed variable. */
    public double centre(int variable, int lane) {
        return formulas.panel().responses().centre(lane, formulas.indicator(variable));
    }

    private Stream<EffectPrior> priors(Level level) {
        return EffectPrior.at(level, problem.model(), scheme.form(), expression -> formulas.of(expression, 0)).stream();
    }

    public List<Kernel> all() {
        List<Kernel> all = new ArrayList<>(List.of(coefficients, conditionals.fillCache, NormalStream.kernel()));
        blocks.all.forEach(block -> all.add(block.kernel));
        timePrior.ifPresent(prior -> all.add(prior.kernel));
        conditionals.families.forEach(family -> all.addAll(List.of(family.prepare(), family.evaluate())));
        Stream.concat(
                        Stream.of(draws.leafStretches, draws.stretches, products.stretches),
                        Stream.concat(
                                timeConditionals.stream().map(TimeConditional::stretches),
                                thresholds.stream().map(ThresholdConditional::stretches)))
                .flatMap(List::stream)
                .forEach(stretch -> all.add(stretch.kernel()));
        return all;
    }
}
