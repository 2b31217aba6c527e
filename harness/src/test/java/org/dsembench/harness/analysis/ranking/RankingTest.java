package org.dsembench.harness.analysis.ranking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.report.page.MadeUpRuns;
import org.junit.jupiter.api.Test;

class RankingTest {
    private static final Condition LARGE = new Condition(Map.of("N", 500.0, "T", 50.0));
    private static final double UNKNOWN = Double.NaN;

    @Test
    void aSamplerTiesWithItselfWhateverItsLength() {
        long ties = IntStream.range(0, 20)
                .mapToObj(seed -> noisy(seed, Map.of(1000, 1.0, 3000, 1.0, 10_000, 1.0)))
                .filter(ranking -> ranks(ranking).matches("\\d+ 1, \\d+ 1, \\d+ 1"))
                .count();
        assertTrue(ties >= 18, ties + " ties");
    }

    @Test
    void aSamplerThatIsTwiceAsFastLeadsAlthoughItsRunsAreShorter() {
        long leads = IntStream.range(0, 20)
                .mapToObj(seed -> noisy(seed, Map.of(1000, 2.0, 3000, 1.0, 10_000, 1.0)))
                .filter(ranking -> ranks(ranking).startsWith("1000 1,")
                        && ranking.tiedAtTheTop().size() == 1)
                .count();
        assertTrue(leads >= 18, leads + " leads");
    }

    /** The expected values are those of R's {@code exp(t.test(log(c(2, 3, 1.5, 2.5)))$conf.int)}. */
    @Test
    void theIntervalIsStudentsOnThePairedLogarithms() {
        Ranking ranking = new TimedStudy()
                .taking("slow", 2, 30, 150, 10)
                .taking("fast", 1, 10, 100, 4)
                .pooled();
        CostRatio ratio = ranking.ratioToFirst(ranking.ranked().get(1));
        assertEquals("fast 1, slow 2", ranks(ranking));
        assertEquals(Math.pow(22.5, 0.25), ratio.value(), 1e-12);
        assertEquals(1.353743, ratio.low(), 1e-6);
        assertEquals(3.503926, ratio.high(), 1e-6);
    }

    @Test
    void warmupIsPaidOnceAndTheSmallerEssSetsTheRate() {
        Contender only =
                new TimedStudy().run("only", 23, 3, 4000, 1).pooled().ranked().get(0);
        assertEquals(200, only.essPerSecond(), 1e-9);
        assertEquals(3 + 5, only.seconds(), 1e-9);
        assertEquals(3 + 0.005, only.at(1).seconds(), 1e-9);
    }

    @Test
    void aCertainDifferenceWithinTheMarginIsATie() {
        Ranking ranking = new TimedStudy()
                .taking("a", 100, 200, 300)
                .taking("b", 108, 216, 324)
                .taking("c", 150, 300, 450)
                .pooled();
        assertEquals("a 1, b 1, c 3", ranks(ranking));
        assertTrue(ranking.ratioToFirst(ranking.ranked().get(1)).showsEqual());
    }

    @Test
    void aSingleRunLeadsOnlyByAFactorOfThree() {
        assertEquals(
                "a 1, b 1, c 2",
                ranks(new TimedStudy()
                        .taking("a", 1)
                        .taking("b", 2.9)
                        .taking("c", 3.1)
                        .pooled()));
    }

    @Test
    void anUnconvergedOrVeryShortSamplerCanBeLedButCannotLead() {
        TimedStudy study = new TimedStudy().taking("sound", 10, 10, 10, 10);
        for (int replicate = 0; replicate < 4; replicate++) {
            study.run("hasty", 1, 0.5, 1000, replicate == 0 ? 1.001 : 1.05)
                    .run("brief", 0.1, 0.05, 60, 1.001)
                    .run("poor", 100, 50, 1000, 1.05);
        }
        assertEquals("sound 1, brief 1, hasty 1, poor 2", ranks(study.pooled()));
    }

    @Test
    void erraticCostsEarnNoBetterRankThanACheaperSamplerHas() {
        Ranking ranking = new TimedStudy()
                .taking("fast", 1, 1, 1)
                .taking("steady", 2, 2, 2)
                .taking("erratic", 0.5, 3, 18)
                .pooled();
        assertEquals("fast 1, steady 2, erratic 2", ranks(ranking));
    }

    @Test
    void anUnconvergedSamplerSharesNoRankWithOneThatIsOverThreeTimesAsFast() {
        TimedStudy study = new TimedStudy().taking("sound", 1, 1, 1);
        for (double seconds : new double[] {0.1, 1, 10}) {
            study.run("near", 2.9 * seconds, seconds, 1000, 1.1).run("far", 3.1 * seconds, seconds, 1000, 1.1);
        }
        assertEquals("sound 1, near 1, far 2", ranks(study.pooled()));
    }

    @Test
    void aLostRunCostsASecondAttemptAndNeverBeatsItsRival() {
        TimedStudy study = new TimedStudy().taking("steady", 4, 8, 8, 1000).taking("fragile", 1, 2, 2);
        assertEquals("fragile 1, steady 2", ranks(study.pooled()));

        Ranking ranking = study.timeout("fragile", 30).pooled();
        assertEquals(Math.pow(1 * 2 * 2 * 32, 0.25), ranking.ranked().get(0).seconds(), 1e-9);
        assertEquals(
                Math.pow(4 * 4 * 4 * 1, 0.25),
                ranking.ratioToFirst(ranking.ranked().get(1)).value(),
                1e-9);
        assertEquals("fragile 1, steady 1", ranks(ranking));
    }

    @Test
    void aSamplerThatLosesHalfOfItsRunsUnderOneConditionHasNoPooledRank() {
        TimedStudy study = new TimedStudy()
                .taking("steady", 4, 4)
                .taking("fragile", 1, 1)
                .at(LARGE)
                .taking("steady", 40, 40)
                .taking("fragile", 10)
                .run("fragile", 1, 0.5, UNKNOWN, UNKNOWN);
        assertEquals("steady 1, fragile UNFINISHED", ranks(study.pooled()));
        assertEquals(
                List.of("fragile 1, steady 2", "steady 1, fragile UNFINISHED"),
                Ranking.byCondition(study.read()).stream()
                        .map(RankingTest::ranks)
                        .toList());
    }

    @Test
    void runsWithoutATimedWarmupAreRankedOnlyWhereEverySplitGivesTheSameAnswer() {
        TimedStudy study = new TimedStudy();
        for (int replicate = 0; replicate < 3; replicate++) {
            study.run("short", 4, UNKNOWN, 1000, 1).run("long", 13, UNKNOWN, 10_000, 1);
        }
        assertEquals("short UNMEASURED, long UNMEASURED", ranks(study.pooled()));

        Ranking ranking = study.taking("slow", 20, 20, 20).pooled();
        assertEquals("short 1, long 1, slow 3", ranks(ranking));
        assertEquals(13, ranking.ranked().get(1).seconds(), 1e-9);
    }

    @Test
    void drawsThatWereMadeDuringWarmupAreNotExtrapolatedForFree() {
        TimedStudy study = new TimedStudy().taking("honest", 10, 10, 10);
        for (int replicate = 0; replicate < 3; replicate++) {
            study.run("replay", 2, 1.999, 200, 1);
        }
        Ranking ranking = study.pooled();
        assertEquals("honest 1, replay UNMEASURED", ranks(ranking));
        assertEquals(10, ranking.contenders().get(1).seconds(), 1e-9);
    }

    @Test
    void timesFromDifferentProcessorsAreNotCompared() {
        Ranking ranking = new TimedStudy()
                .taking("a", 1, 1, 1)
                .on("An older CPU")
                .taking("b", 5, 5, 5)
                .pooled();
        assertEquals("a 1, b 1", ranks(ranking));
        assertEquals(0, ranking.ratioToFirst(ranking.ranked().get(1)).datasets());
    }

    @Test
    void aSamplerGainsNothingByRunningOnlyTheEasyCondition() {
        Ranking ranking = new TimedStudy()
                .taking("partial", 1.05, 1.05)
                .taking("whole", 1, 1)
                .at(LARGE)
                .taking("whole", 100, 100)
                .pooled();
        assertEquals("whole 1, partial 1", ranks(ranking));
    }

    @Test
    void aSamplerThatRanOnlyWhereItIsBestIsRankedOnlyThere() {
        TimedStudy study = new TimedStudy()
                .taking("best", 1, 1)
                .taking("worst", 2, 2)
                .at(LARGE)
                .taking("best", 10, 10)
                .taking("worst", 20, 20)
                .taking("specialist", 5, 5);
        assertEquals("best 1, worst 2, specialist INCOMPLETE", ranks(study.pooled()));
        assertEquals(
                "specialist 1, best 2, worst 3",
                ranks(Ranking.byCondition(study.read()).get(1)));
    }

    @Test
    void moreReplicatesOfOneConditionDoNotMoveThePooledFigures() {
        TimedStudy study = new TimedStudy()
                .taking("a", 1, 1, 1, 1, 1, 1, 1, 1)
                .taking("b", 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5)
                .at(LARGE)
                .taking("a", 100, 100)
                .taking("b", 800, 800);
        Ranking ranking = study.pooled();
        Contender first = ranking.ranked().get(0);
        assertEquals("a", first.sampler());
        assertEquals(10, first.seconds(), 1e-9);
        assertEquals(5, first.warmupSeconds(), 1e-9);
        assertEquals(2, ranking.ratioToFirst(ranking.ranked().get(1)).value(), 1e-9);
    }

    @Test
    void moreReplicatesOfOneConditionDoNotDecideWhetherASamplerCanLead() {
        TimedStudy study = new TimedStudy();
        for (int replicate = 0; replicate < 12; replicate++) {
            study.run("fragile", 2, 1, 1000, replicate < 9 ? 1.001 : 1.05)
                    .run("sturdy", 2, 1, 1000, replicate < 3 ? 1.001 : 1.05);
        }
        study.at(LARGE).taking("sturdy", 2, 2).run("fragile", 2, 1, 1000, 1.05).run("fragile", 2, 1, 1000, 1.05);
        assertEquals(
                Map.of("fragile", false, "sturdy", true),
                study.pooled().ranked().stream().collect(Collectors.toMap(Contender::sampler, Contender::canLead)));
    }

    /**
     * The expected values are R's {@code exp(m + qt(c(0.025, 0.975), n - 1) * sqrt(sum((w * (x - m))^2) * n / (n - 1)))},
     * for {@code x = log(c(2, 3, 1.5, 2.5, 4, 6))}, {@code w = c(1, 1, 1, 1, 2, 2) / 8}, {@code m = sum(w * x)} and
     * {@code n = 1 / sum(w^2)}.
     */
    @Test
    void theIntervalOverUnequalReplicatesIsThatOfAWeightedMean() {
        Ranking ranking = new TimedStudy()
                .taking("fast", 1, 1, 1, 1)
                .taking("slow", 2, 3, 1.5, 2.5)
                .at(LARGE)
                .taking("fast", 10, 10)
                .taking("slow", 40, 60)
                .pooled();
        CostRatio ratio = ranking.ratioToFirst(ranking.ranked().get(1));
        assertEquals(1.794919, ratio.low(), 1e-6);
        assertEquals(5.944377, ratio.high(), 1e-6);
    }

    @Test
    void modelsFittedToOneDatasetCountAsOnePair() {
        TimedStudy study = new TimedStudy();
        for (String model : List.of("right", "wrong", "wide")) {
            study.at(MadeUpRuns.SMALL.fitting(model)).taking("a", 1, 1).taking("b", 1.5, 2.5);
        }
        Ranking ranking = study.pooled();
        assertEquals(2, ranking.ratioToFirst(ranking.ranked().get(1)).datasets());
        assertEquals("a 1, b 1", ranks(ranking));
    }

    /** R's {@code power.t.test(delta = log(1.3 / 1.1), sd = 0.4 * sqrt(4 / 3), power = 0.8, type = "paired")} gives 62. */
    @Test
    void theReplicatesThatSettleATieAreThoseOfAPowerAnalysis() {
        double high = 1.3 * Math.exp(0.4);
        double low = 1.3 * Math.exp(-0.4);
        Ranking ranking = new TimedStudy()
                .taking("a", 1, 1, 1, 1)
                .taking("b", high, low, high, low)
                .pooled();
        OptionalInt needed = ranking.ratioToFirst(ranking.ranked().get(1)).replicatesToSettle();
        assertEquals(62, needed.orElseThrow(), 1);
    }

    @Test
    void linesThatCrossChangeTheOrderAndParallelOnesDoNot() {
        TimedStudy crossing = new TimedStudy();
        for (int replicate = 0; replicate < 3; replicate++) {
            crossing.run("eager", 2, 1, 1000, 1).run("patient", 5, 4, 10_000, 1);
        }
        ChangeOfOrder change = ChangeOfOrder.in(crossing.pooled()).orElseThrow();
        assertEquals(List.of(10_000.0, "patient"), List.of(change.target(), change.faster()));
        assertEquals(11 / 5.0, change.ratio().value(), 1e-9);
        assertFalse(ChangeOfOrder.in(
                        new TimedStudy().taking("a", 1, 2).taking("b", 3, 6).pooled())
                .isPresent());
    }

    /** The costs at an ESS of 400 are 1 + 0.4 and 0.19 + 1.2, and at 100 they are 1 + 0.1 and 0.19 + 0.3. */
    @Test
    void aChangeOfOrderIsNotReportedWhereTheCostsAreAboutEqual() {
        TimedStudy study = new TimedStudy();
        for (int replicate = 0; replicate < 3; replicate++) {
            study.run("patient", 2, 1, 1000, 1).run("eager", 3.19, 0.19, 1000, 1);
        }
        ChangeOfOrder change = ChangeOfOrder.in(study.pooled()).orElseThrow();
        assertEquals(List.of(100.0, "eager"), List.of(change.target(), change.faster()));
        assertEquals(1.1 / 0.49, change.ratio().value(), 1e-9);
    }

    /**
     * Six replicates of a sampler like {@code nuts-kalman} on {@code ar1}, with a label for each number of draws. Datasets
     * differ in difficulty, the machine's speed varies from run to run, and a shorter run's smallest ESS is noisier and
     * biased down. The logarithms of the costs scatter by about 0.25.
     */
    private static Ranking noisy(int seed, Map<Integer, Double> speedByDraws) {
        Random random = new Random(seed * 7919L);
        TimedStudy study = new TimedStudy();
        for (int replicate = 0; replicate < 6; replicate++) {
            double essPerDraw = 0.65 * Math.exp(0.3 * random.nextGaussian());
            for (int draws : speedByDraws.keySet().stream().sorted().toList()) {
                double scale = Math.exp(0.12 * random.nextGaussian()) / speedByDraws.getOrDefault(draws, 1.0);
                double warmup = 1.7 * scale * Math.exp(0.1 * random.nextGaussian());
                double noise = 0.08 + 0.15 * Math.sqrt(1000.0 / draws);
                double ess = essPerDraw * draws * Math.exp(noise * (random.nextGaussian() - 0.5));
                double rhat = 1 + 3 * Math.exp(0.4 * random.nextGaussian()) / ess;
                study.run(Integer.toString(draws), warmup + 1.1e-3 * draws * scale, warmup, ess, rhat);
            }
        }
        return study.pooled();
    }

    private static String ranks(Ranking ranking) {
        return ranking.contenders().stream()
                .map(one -> one.sampler() + " "
                        + ranking.exclusion(one)
                                .map(Enum::name)
                                .orElseGet(
                                        () -> Integer.toString(ranking.rank(one).orElseThrow())))
                .collect(Collectors.joining(", "));
    }
}
