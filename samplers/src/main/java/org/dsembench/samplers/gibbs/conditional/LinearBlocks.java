package org.dsembench.samplers.gibbs.conditional;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.gibbs.conditional.CrossProducts.Quadratic;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Prior;

/** Divides the linear unknowns that do not change with time into {@link LinearBlock}s, as a {@link Scheme} wants them. */
final class LinearBlocks {
    /**
     * The largest number of unknowns in a block, whose kernel grows with the cube of its size. It holds three equations
     * of a VAR in eight variables.
     */
    private static final int MAX_BLOCK_SIZE = 24;

    final List<LinearBlock> all = new ArrayList<>();
    final Set<Node> unknowns = new HashSet<>();
    final Region noise;
    final Region results;

    /**
     * Builds the kernels.
     *
     * @param quadratics the quadratic forms of the likelihood and of the participants' priors
     * @param eligible whether a parameter enters nothing but those forms and its own prior
     */
    LinearBlocks(
            Scheme scheme, Formulas formulas, Conjugacy updates, List<Quadratic> quadratics, IntPredicate eligible) {
        noise = formulas.graph().region();
        results = formulas.graph().region();
        Model model = formulas.model();
        List<Node> effects = IntStream.range(0, model.personEffects().size())
                .mapToObj(effect -> formulas.deviate(Level.PERSON, effect, 0))
                .toList();
        List<Node> parameters = IntStream.range(0, model.parameters().size())
                .filter(index -> eligible.test(index)
                        && isUnboundedAndConjugate(model.parameters().get(index).prior()))
                .mapToObj(formulas.parameters()::at)
                .toList();
        Predicate<List<Node>> canBeBlock = block -> block.size() <= MAX_BLOCK_SIZE
                && updates.isLinearIn(block)
                && quadratics.stream().allMatch(quadratic -> Collections.disjoint(quadratic.inFeatures(), block));
        List<List<Node>> blocks = switch (scheme) {
            case SINGLE_SITE -> List.of();
            case GLM -> pack(withMeans(formulas, effects, parameters, canBeBlock), canBeBlock);
            case CENTRED ->
                Stream.of(effects, parameters)
                        .flatMap(level -> pack(level.stream().map(List::of).toList(), canBeBlock).stream())
                        .toList();
        };
        for (List<Node> block : blocks) {
            unknowns.addAll(block);
            all.add(new LinearBlock(formulas, quadratics, block, noise, results));
        }
    }

    /** The largest number of effects that one block draws. */
    int mostEffects() {
        return all.stream().mapToInt(block -> block.effects().length).max().orElse(0);
    }

    private static boolean isUnboundedAndConjugate(Prior prior) {
        return Conjugacy.isConjugate(prior) && Double.isInfinite(prior.lower()) && Double.isInfinite(prior.upper());
    }

    /** Each effect together with the parameters of its location, and then each other parameter alone. */
    private static List<List<Node>> withMeans(
            Formulas formulas, List<Node> effects, List<Node> parameters, Predicate<List<Node>> canBeBlock) {
        List<Node> free = new ArrayList<>(parameters);
        List<List<Node>> units = new ArrayList<>();
        for (Effect effect : formulas.model().personEffects()) {
            List<Node> unit = List.of(effects.get(units.size()));
            for (Expression leaf : effect.location().leaves()) {
                Node mean = formulas.of(leaf, 0);
                if (free.contains(mean) && canBeBlock.test(joined(unit, List.of(mean)))) {
                    free.remove(mean);
                    unit = joined(unit, List.of(mean));
                }
            }
            units.add(unit);
        }
        free.forEach(parameter -> units.add(List.of(parameter)));
        return units;
    }

    /** Puts each unit that can be a block into the first block that can take it. */
    private static List<List<Node>> pack(List<List<Node>> units, Predicate<List<Node>> canBeBlock) {
        List<List<Node>> blocks = new ArrayList<>();
        units.stream()
                .filter(canBeBlock)
                .forEach(unit -> IntStream.range(0, blocks.size())
                        .filter(k -> canBeBlock.test(joined(blocks.get(k), unit)))
                        .findFirst()
                        .ifPresentOrElse(k -> blocks.set(k, joined(blocks.get(k), unit)), () -> blocks.add(unit)));
        return blocks;
    }

    private static List<Node> joined(List<Node> first, List<Node> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
