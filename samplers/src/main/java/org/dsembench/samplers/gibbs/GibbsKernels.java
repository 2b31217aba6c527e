package org.dsembench.samplers.gibbs;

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
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.factor.ModelSize;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.NormalStream;
import org.dsembench.samplers.compile.layout.LaneAssignment;
import org.dsembench.samplers.gibbs.CrossProducts.Quadratic;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/** All the generated code of the Gibbs sampler for one problem. Chains share it. */
final class GibbsKernels {
    /** With the participants numbered by their lanes, as every part of a sweep has them. */
    final Problem problem;

    final LaneAssignment seating;
    final Scheme scheme;
    final Formulas formulas;
    final Updates updates;
    final StateMemory states;
    final StateDraws draws;
    final List<ThresholdConditional> thresholds;
    final CrossProducts products;
    final InvariantConditionals invariant;
    final LinearBlocks blocks;
    final List<TimeRidge> ridges;
    final Optional<TimePrior> timePrior;
    final Region timeTotals;
    final List<TimeConditional> time;
    final Kernel coefficients;
    final Consumer<Frame> data;

    GibbsKernels(Problem given, Scheme scheme) {
        if (scheme != Scheme.SINGLE_SITE) {
            given.model().requireNormalResponses("this Gibbs sampler");
        }
        seating = LaneAssignment.byLength(given.data());
        problem = new Problem(
                given.model(),
                seating.seated(given.data()),
                random -> seating.seated(given.start().draw(random)),
                given.threads());
        this.scheme = scheme;
        Model model = problem.model();
        boolean centred = scheme == Scheme.CENTRED;
        formulas = new Formulas(ModelSize.graphFor(model), model, problem.data(), scheme.form());
        Dynamics dynamics = Dynamics.withoutExactEquations(formulas);
        states = new StateMemory(dynamics);
        draws = new StateDraws(states, centred);
        products = new CrossProducts(states);
        updates = new Updates(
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
        blocks = new LinearBlocks(scheme, formulas, updates, withPriors, parameter -> !isInTimePrior(parameter));
        ridges = scheme == Scheme.GLM
                ? TimeRidge.among(
                        model,
                        blocks.all.stream()
                                .flatMapToInt(block -> Arrays.stream(block.parameters))
                                .toArray())
                : List.of();
        timeTotals = formulas.graph().region();
        thresholds = ThresholdConditional.all(states, timeTotals);
        Set<Node> elsewhere = new HashSet<>(blocks.unknowns);
        thresholds.forEach(item -> item.response()
                .parameters()
                .forEach(k -> elsewhere.add(formulas.parameters().at(k))));
        invariant =
                new InvariantConditionals(formulas, products, centred ? withPriors : products.quadratics, elsewhere);
        time = IntStream.range(0, model.timeEffects().size())
                .mapToObj(effect -> TimeConditional.of(states, effect, timeTotals))
                .toList();
        coefficients = states.compileCoefficients();
        data = formulas.panel().binding();
    }

    boolean isInTimePrior(int parameter) {
        return timePrior.filter(prior -> prior.dependsOn(parameter)).isPresent();
    }

    private Stream<EffectPrior> priors(Level level) {
        return EffectPrior.at(level, problem.model(), scheme.form(), expression -> formulas.of(expression, 0)).stream();
    }

    List<Kernel> all() {
        List<Kernel> all = new ArrayList<>(List.of(coefficients, invariant.fillCache, NormalStream.kernel()));
        blocks.all.forEach(block -> all.add(block.kernel));
        timePrior.ifPresent(prior -> all.add(prior.kernel));
        invariant.families.forEach(family -> all.addAll(List.of(family.prepare(), family.evaluate())));
        Stream.concat(
                        Stream.of(draws.ofLeaves, draws.stretches, products.stretches),
                        Stream.concat(
                                time.stream().map(TimeConditional::stretches),
                                thresholds.stream().map(ThresholdConditional::stretches)))
                .flatMap(List::stream)
                .forEach(stretch -> all.add(stretch.kernel()));
        return all;
    }
}
