package org.dsembench.samplers.compile.draws;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Variable;
import org.dsembench.samplers.statespace.RandomDsem;
import org.dsembench.samplers.statespace.StateSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DrawSmootherTest {
    private static final DrawSmoother.Receiver IGNORED = (variable, occasion, means, variances) -> {};

    @Test
    void equalsTheReadableSmootherOnRandomModelsAndSeldomNeedsIt() {
        int seeds = 200;
        int together = 0;
        for (int seed = 0; seed < seeds; seed++) {
            RandomDsem dsem = RandomDsem.of(seed);
            List<Point> points = List.of(dsem.point(), shrunk(dsem.point(), 0.8), shrunk(dsem.point(), 0.5));
            // As with ordinal data, half of the cases have other responses in their last draw.
            List<Dataset> datasets =
                    List.of(dsem.data(), dsem.data(), seed % 4 < 2 ? dsem.data() : doubled(dsem.data()));
            DrawSmoother smoother = smoother(dsem.model(), points, datasets);
            for (int person = 0; person < dsem.data().participants(); person++) {
                assertEqualsReadable(smoother, dsem.model(), points, datasets, person);
            }
            together += smoother.smoothTogether(0, dsem.data().occasions(), IGNORED) ? 1 : 0;
        }
        assertTrue(together > 0.95 * seeds, together + " smoothed together");
    }

    @Test
    void aLongSeriesIsSmoothedInParts() {
        Model model = latentAr1(0.9, 1, 1);
        List<Point> points = List.of(Point.filled(model, 1, 1, 0));
        List<Dataset> data = List.of(seriesWithGap(1234, 490, 520));
        DrawSmoother smoother = smoother(model, points, data);
        assertTrue(smoother.smoothTogether(0, 1234, IGNORED));
        assertEqualsReadable(smoother, model, points, data, 0);
    }

    @ParameterizedTest
    @CsvSource({"1.5, 1", "0.5, 1e8"})
    void anExplosiveGapOrADiffuseStartIsLeftToTheReadableSmoother(double autoregression, double initialSd) {
        Model model = latentAr1(autoregression, initialSd, 1);
        List<Point> points = List.of(Point.filled(model, 1, 1, 0));
        List<Dataset> data = List.of(seriesWithGap(600, 10, 70));
        DrawSmoother smoother = smoother(model, points, data);
        assertFalse(smoother.smoothTogether(0, 600, IGNORED));
        assertEqualsReadable(smoother, model, points, data, 0);
    }

    @Test
    void aStateThatIsMeasuredWithoutErrorHasNoVariance() {
        Model model = latentAr1(0.7, 1.3, 0);
        smoother(model, List.of(Point.filled(model, 1, 1, 0)), List.of(seriesWithGap(50, 10, 12)))
                .smooth(
                        0,
                        50,
                        (variable, occasion, means, variances) ->
                                assertEquals(occasion == 10 || occasion == 11, variances[0] != 0));
    }

    private static void assertEqualsReadable(
            DrawSmoother smoother, Model model, List<Point> points, List<Dataset> datasets, int person) {
        List<StateSpace.Moments> expected = IntStream.range(0, points.size())
                .mapToObj(draw -> new StateSpace(model, datasets.get(draw), points.get(draw)).smooth(person))
                .toList();
        int occasions = datasets.get(0).occasions();
        Set<List<Integer>> received = new HashSet<>();
        smoother.smooth(person, occasions, (variable, occasion, means, variances) -> {
            assertTrue(received.add(List.of(variable, occasion)));
            for (int draw = 0; draw < points.size(); draw++) {
                assertEquals(expected.get(draw).mean(variable, occasion), means[draw], 1e-8);
                assertEquals(expected.get(draw).variance(variable, occasion), variances[draw], 1e-8);
            }
        });
        assertEquals(occasions * model.variables().size(), received.size());
    }

    private static DrawSmoother smoother(Model model, List<Point> points, List<Dataset> datasets) {
        return new DrawSmoother(
                model,
                points,
                datasets,
                IntStream.range(0, model.variables().size()).toArray());
    }

    private static Point shrunk(Point point, double factor) {
        return new Point(
                times(factor, point.parameters())[0],
                times(-factor, point.deviates(Level.PERSON)),
                times(-factor, point.deviates(Level.TIME)));
    }

    private static Dataset doubled(Dataset data) {
        return data.withResponses(Arrays.stream(data.copyOfResponses())
                .map(indicator -> times(2, indicator))
                .toArray(double[][][]::new));
    }

    private static double[][] times(double factor, double[]... rows) {
        return Arrays.stream(rows)
                .map(row -> Arrays.stream(row).map(value -> factor * value).toArray())
                .toArray(double[][]::new);
    }

    private static Model latentAr1(double autoregression, double initialSd, double errorSd) {
        Expression zero = Expression.of(0);
        Equation dynamics =
                new Equation(zero, List.of(new Equation.Term(0, 1, Expression.of(autoregression))), Expression.of(1));
        Equation measurement =
                new Equation(zero, List.of(new Equation.Term(0, 0, Expression.of(0.7))), Expression.of(errorSd));
        List<Variable> variables = List.of(
                new Variable("eta", false, zero, dynamics, new Equation(zero, List.of(), Expression.of(initialSd))),
                new Variable("y", true, zero, measurement, null));
        return new Model(List.of(), List.of(), List.of(), List.of(), variables, List.of(), List.of());
    }

    private static Dataset seriesWithGap(int occasions, int from, int to) {
        double[] responses = new Random(1).doubles(occasions, -2, 2).toArray();
        Arrays.fill(responses, from, to, Double.NaN);
        return new Dataset(1, occasions, new double[][] {responses}, new double[0][], new BitSet());
    }
}
