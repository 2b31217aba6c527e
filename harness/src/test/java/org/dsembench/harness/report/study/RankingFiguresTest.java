package org.dsembench.harness.report.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.Color;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.ranking.TimedStudy;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.Panel;
import org.dsembench.harness.report.plot.XyPanel;
import org.junit.jupiter.api.Test;

class RankingFiguresTest {
    @Test
    void oneUnconvergedRunMakesAMarkWhiteAsInTheOtherFigures() {
        Figure sound = costsWithLastRhat(1.001);
        Figure doubtful = costsWithLastRhat(1.1);
        assertNotEquals(svg(sound.panels().get(0)), svg(doubtful.panels().get(0)));
        assertFalse(sound.caption().contains("white"), sound.caption());
        assertTrue(doubtful.caption().endsWith(PageConventions.HOLLOW_NOTE), doubtful.caption());
    }

    @Test
    void theProfileMarksTheMedianOfTwoFactorsBetweenThem() {
        XyPanel drawn = new XyPanel("", "", "", 300);
        RankingFigures.drawSteps(drawn, Color.BLUE, MarkStyle.SOLID, new NumberSample(DoubleStream.of(8, 2)), 2, 12);

        XyPanel expected = new XyPanel("", "", "", 300);
        expected.line(Color.BLUE, new double[] {1, 2, 2, 8, 8, 12}, new double[] {0, 0, 0.5, 0.5, 1, 1});
        expected.mark(Color.BLUE, MarkStyle.SOLID, 5, 0.5, Double.NaN, Double.NaN);
        assertEquals(svg(expected), svg(drawn));
    }

    private static Figure costsWithLastRhat(double rhat) {
        TimedStudy study = new TimedStudy().taking("a", 2, 2, 2).run("a", 2, 1, 1000, rhat);
        return RankingFigures.pooledCosts(List.of(study.read()), PageConventions.colours(List.of("a")));
    }

    private static String svg(Panel panel) {
        return new Figure("", "", Map.of(), List.of(panel)).toSvg();
    }
}
