package org.dsembench.samplers.compile.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.layout.PanelData;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;

/**
 * The within-level model as a product of normal factors. The first occasions of a series have factors of their own;
 * occasions with the same factors form a <em>regime</em>, which is named by its first position. If other
 * equations hold after a break than at the start, their positions are numbered on from those of the first series.
 */
public final class Dynamics {
    private final Formulas formulas;
    /** The factors of the first series and, if they differ, those of a series after a break. */
    private final List<Source> sources;

    /** The number of positions of each source. At the last of them a series has settled into the last regime. */
    private final int positions;

    private final int[] regimeAt;
    private final int[] maximumLags;
    private final BitSet parents = new BitSet();

    @FunctionalInterface
    private interface Source {
        List<Factor> at(int position, int shift);
    }

    private Dynamics(Formulas formulas, int settledBy, List<Source> sources) {
        this.formulas = formulas;
        this.sources = sources;
        positions = settledBy + 1;
        List<List<Factor>> seen = new ArrayList<>();
        regimeAt = new int[sources.size() * positions];
        maximumLags = new int[formulas.model().variables().size()];
        for (int position = 0; position < regimeAt.length; position++) {
            seen.add(factors(position, 0));
            regimeAt[position] = seen.indexOf(seen.get(position));
            for (Factor factor : seen.get(position)) {
                for (LaggedVariable cell : factor.mean().terms().keySet()) {
                    parents.set(cell.variable());
                    maximumLags[cell.variable()] = Math.max(maximumLags[cell.variable()], cell.lag());
                }
            }
        }
    }

    /** The model's equations as they are stated, with one factor per variable, even for an equation without error. */
    public static Dynamics asStated(Formulas formulas) {
        List<Model> models = formulas.model().startAndRestart(formulas.panel().data());
        return new Dynamics(
                formulas,
                models.stream().mapToInt(Model::maximumLag).max().orElseThrow(),
                models.stream()
                        .<Source>map(model -> (position, shift) -> StatedFactors.at(formulas, model, position, shift))
                        .toList());
    }

    /**
     * The same model after {@link Elimination} of its equations without error, so that every factor has a density.
     *
     * @throws IllegalArgumentException if there is a {@link #jointRefusal}
     */
    public static Dynamics withoutExactEquations(Formulas formulas) {
        List<Model> models = formulas.model().startAndRestart(formulas.panel().data());
        int settledBy = models.stream()
                .mapToInt(model -> Elimination.longestLag(model) + model.maximumLag() + 1)
                .max()
                .orElseThrow();
        List<Elimination> eliminations =
                models.stream().map(model -> new Elimination(formulas, model)).toList();
        Dynamics dynamics = new Dynamics(
                formulas,
                settledBy,
                eliminations.stream()
                        .<Source>map(elimination -> elimination::at)
                        .toList());
        eliminations.forEach(elimination -> elimination.requireSettled(settledBy));
        return dynamics;
    }

    /**
     * The reason why the latent states have no joint density that can be written occasion by occasion, or empty if they
     * have one.
     */
    public static Optional<String> jointRefusal(Model model) {
        try {
            withoutExactEquations(Formulas.withoutData(model));
            return Optional.empty();
        } catch (Elimination.Impossible e) {
            return Optional.of("the latent states cannot be sampled, because " + e.getMessage()
                    + "; use a sampler that integrates them out, such as nuts-kalman");
        }
    }

    public Formulas formulas() {
        return formulas;
    }

    public List<Factor> factors(int regime, int shift) {
        return sources.get(regime / positions).at(regime % positions, shift).stream()
                .map(f -> new Factor(
                        f.variable(),
                        f.mean().withConstant(formulas.invariantFirst(f.mean().constant())),
                        f.variance()))
                .toList();
    }

    public List<Integer> regimes() {
        return Arrays.stream(regimeAt).distinct().boxed().toList();
    }

    /** The regime that holds once a series is under way. */
    public int lastRegime() {
        return regimeAt[regimeAt.length - 1];
    }

    /** The regime of an occasion in the data. */
    public int regimeOn(int occasion) {
        Dataset data = formulas.panel().data();
        int first = data.followsBreak(occasion) ? regimeAt.length - positions : 0;
        return regimeAt[first + Math.min(data.position(occasion), positions - 1)];
    }

    /** The largest number of occasions after the start or a break that come before the last regime. */
    public int openingLength() {
        return IntStream.range(0, regimeAt.length)
                .filter(index -> regimeAt[index] != lastRegime())
                .map(index -> index % positions + 1)
                .max()
                .orElse(0);
    }

    /** The slots that any factor reads. */
    public Set<Node> slots() {
        return Graph.slots(distinctFactors().keySet().stream()
                .flatMap(factor -> Stream.concat(factor.mean().parts().stream(), Stream.of(factor.variance())))
                .toList());
    }

    /** The regime of each occasion in the data. */
    public List<Integer> regimeByOccasion() {
        return IntStream.range(0, formulas.panel().data().occasions())
                .mapToObj(this::regimeOn)
                .toList();
    }

    /** Receives one variable of one participant on one occasion. */
    @FunctionalInterface
    public interface CellVisitor {
        void visit(int variable, int person, int occasion);
    }

    /** Visits each latent state and unseen latent response that has a factor, up to its participant's last response. */
    public void forEachUnknownCell(CellVisitor visitor) {
        PanelData panel = formulas.panel();
        List<Integer> regimeOf = regimeByOccasion();
        distinctFactors().forEach((factor, regimes) -> {
            int indicator = formulas.indicator(factor.variable());
            for (int person = 0; person < panel.data().participants(); person++) {
                for (int t = 0; t < panel.data().length(person); t++) {
                    if ((indicator < 0 || !panel.responses().isExact(person, t, indicator))
                            && regimes.contains(regimeOf.get(t))) {
                        visitor.visit(factor.variable(), person, t);
                    }
                }
            }
        });
    }

    /** The largest lag at which a variable is used. */
    public int maximumLag(int variable) {
        return maximumLags[variable];
    }

    /** The largest lag at which any variable is used. */
    public int maximumLag() {
        return Arrays.stream(maximumLags).max().orElse(0);
    }

    /**
     * The largest lag at which a timepoint effect's deviate is used. Eliminating an equation without error can lag a
     * deviate although no variable is lagged.
     */
    public int maximumLagOfEffect(int timeEffect) {
        int effects = formulas.model().timeEffects().size();
        return slots().stream()
                .filter(slot ->
                        slot.isSlotOf(formulas.timeDeviates()) && Math.floorMod(slot.offset(), effects) == timeEffect)
                .mapToInt(slot -> -Math.floorDiv(slot.offset(), effects))
                .max()
                .orElse(0);
    }

    /** Whether the variable is an indicator on which nothing depends, so that a missing value just drops a factor. */
    public boolean isLeaf(int variable) {
        return formulas.indicator(variable) >= 0 && !parents.get(variable);
    }

    /** The variables that have a factor in some regime. */
    public List<Integer> variables() {
        return regimes().stream()
                .flatMap(regime -> factors(regime, 0).stream())
                .map(Factor::variable)
                .distinct()
                .toList();
    }

    /** Each distinct factor, with the regimes in which it holds. */
    public Map<Factor, Set<Integer>> distinctFactors() {
        Map<Factor, Set<Integer>> distinct = new LinkedHashMap<>();
        for (int regime : regimes()) {
            factors(regime, 0)
                    .forEach(f -> distinct.computeIfAbsent(f, unused -> new TreeSet<>())
                            .add(regime));
        }
        return distinct;
    }
}
