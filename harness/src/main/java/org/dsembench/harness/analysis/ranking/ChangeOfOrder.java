package org.dsembench.harness.analysis.ranking;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Two samplers that a ranking would order differently at another target ESS, because one has the cheaper warm-up and
 * the other the higher rate.
 *
 * @param reversed whether they swap places, and do not only cease to tie
 * @param ratio the slower sampler's cost at that target divided by the faster's
 */
public record ChangeOfOrder(double target, String faster, String slower, boolean reversed, CostRatio ratio) {
    /** The targets that are tried, from what suffices for a rough mean to what a far quantile needs. */
    public static final List<Double> TARGETS = List.of(100.0, 400.0, 1_000.0, 10_000.0, 100_000.0);

    /** Only the top of a long ranking, such as a sweep's, is searched. */
    private static final int MAX_SAMPLERS = 8;

    /** The change that is highest in the ranking, at the nearest target that shows it. */
    public static Optional<ChangeOfOrder> in(Ranking ranking) {
        List<Contender> order = ranking.ranked().stream().limit(MAX_SAMPLERS).toList();
        List<Double> nearestFirst = TARGETS.stream()
                .sorted(Comparator.comparingDouble(target -> Math.abs(Math.log(target / ranking.target()))))
                .toList();
        return IntStream.range(0, order.size())
                .boxed()
                .flatMap(i -> order.stream()
                        .skip(i + 1L)
                        .flatMap(behind ->
                                nearestFirst.stream().flatMap(target -> at(target, ranking, order.get(i), behind))))
                .findFirst();
    }

    /** Two samplers that tie at both targets can swap places by chance, so one of them must lead at either target. */
    private static Stream<ChangeOfOrder> at(double target, Ranking ranking, Contender ahead, Contender behind) {
        Contender aheadThere = ahead.at(target);
        Contender behindThere = behind.at(target);
        CostRatio reversed = new CostRatio(aheadThere, behindThere);
        boolean led = ranking.leads(ahead, behind);
        boolean measured = !aheadThere.isBounded() && !behindThere.isBounded();
        boolean leadIsLost = led && measured && reversed.value() > CostRatio.MARGIN;
        if (behind.canLead() && (reversed.showsSlower() || leadIsLost)) {
            return Stream.of(new ChangeOfOrder(target, behind.sampler(), ahead.sampler(), true, reversed));
        }
        CostRatio kept = new CostRatio(behindThere, aheadThere);
        boolean tieEnds = !led && ranking.tiedAtTheTop().contains(behind) && ahead.canLead() && kept.showsSlower();
        return tieEnds
                ? Stream.of(new ChangeOfOrder(target, ahead.sampler(), behind.sampler(), false, kept))
                : Stream.empty();
    }
}
