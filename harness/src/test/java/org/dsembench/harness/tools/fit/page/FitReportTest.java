package org.dsembench.harness.tools.fit.page;

import static org.dsembench.harness.report.page.MadeUpRuns.HOSTILE;
import static org.dsembench.harness.report.page.Outputs.assertNumbers;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.dsembench.harness.report.page.Outputs;
import org.dsembench.harness.tools.fit.FitResult;
import org.dsembench.harness.tools.fit.SamplerFit;
import org.dsembench.harness.tools.fit.advice.Topic;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.harness.tools.fit.estimates.Legend;
import org.dsembench.harness.tools.fit.estimates.Meaning;
import org.dsembench.harness.tools.fit.estimates.Section;
import org.dsembench.harness.tools.fit.estimates.Standardised;
import org.dsembench.samplers.diagnostics.Summary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FitReportTest {
    private static final List<String> PARAMETERS = List.of("phi[1]", "phi[2]");

    @TempDir
    Path folder;

    @Test
    void samplersAreRankedAndJudgedAsInAStudy() throws Exception {
        SamplerFit sound = Fits.fit("gibbs", PARAMETERS, 1000, 0, 30);
        SamplerFit hasty = Fits.fit(HOSTILE, PARAMETERS, 1000, 0.999, 0.001);
        Fits.write(folder, Fits.result(HOSTILE, hasty, sound));

        double perMinute = 2
                * Math.min(
                        sound.summary("phi[1]").essBulk(),
                        sound.summary("phi[2]").essBulk());
        assertNumbers(
                Outputs.csv(folder.resolve("tables/efficiency-by-group.csv")).get(0),
                Map.of("parameters", 2.0, "gibbs", perMinute));
        // A tenth of the half minute is warm-up.
        assertNumbers(
                Outputs.row(folder.resolve("tables/time-to-target.csv"), "gibbs"),
                Map.of("minutes_to_1000", 0.05 + 0.9 * 1000 / perMinute));
        double largest = PARAMETERS.stream()
                .mapToDouble(name -> Math.abs(
                                hasty.summary(name).mean() - sound.summary(name).mean())
                        / sound.summary(name).sd())
                .max()
                .orElseThrow();
        assertNumbers(
                Outputs.row(folder.resolve("tables/agreement.csv"), "'" + HOSTILE),
                Map.of("deviation_largest", largest));
        assertNumbers(
                Outputs.row(folder.resolve("tables/efficiency.csv"), "gibbs"),
                Map.of("ess_bulk_per_minute", perMinute));
        String page = Files.readString(folder.resolve("report.html"));
        assertTrue(page.contains("gibbs needs a projected")
                && page.contains("No sampler leads")
                && page.contains("never varies."));
        assertFalse(page.contains("<script"));
        assertTrue(Outputs.figureText(folder).contains("Rank among all draws"));
    }

    @Test
    void theOpeningSentenceJudgesAFitAsItsWarningsDo() throws Exception {
        SamplerFit fit = Fits.fit("only", PARAMETERS, 100, 0.999, 1);
        assertFalse(fit.convergence().converged());
        Legend legend = Legend.NONE;
        Map<Warning.Severity, String> verdicts = Map.of(
                Warning.Severity.NOTE, "No check gave a warning",
                Warning.Severity.DOUBT, "Use these estimates with care",
                Warning.Severity.GRAVE, "Do not rely on these estimates");
        for (Warning.Severity severity : Warning.Severity.values()) {
            Path out = folder.resolve(severity.name());
            List<Warning> warnings = List.of(new Warning(severity, Topic.RHAT, "R-hat is high.", Set.of()));
            Fits.write(
                    out,
                    new FitResult("Fit", Map.of(), "", legend, warnings, List.of(fit), List.of(), Optional.empty()));

            String page = Files.readString(out.resolve("report.html"));
            assertTrue(page.contains("0 divergences. " + verdicts.get(severity)), severity.name());
            assertFalse(page.contains("has not converged"));
        }
    }

    @Test
    void rankPlotSharesOutEachChainAmongThePooledRanks() {
        double[][] shares = ChainFigures.rankShares(new double[][] {{1, 2, 3, 8}, {4, 5, 6, 7}}, 4);
        assertArrayEquals(new double[][] {{0.5, 0.25, 0, 0.25}, {0, 0.25, 0.5, 0.25}}, shares);
    }

    @Test
    void meansSdsAndCorrelationsStandApartAndPeopleArePlotted() throws Exception {
        SamplerFit plain = Fits.fit("only", List.of("r", "mu", "tau"), 100, 0, 1);
        SamplerFit fit = new SamplerFit(
                "only",
                plain.draws(),
                plain.summaries(),
                Map.of(),
                Map.of(),
                Standardised.NONE,
                Map.of("mu", List.copyOf(plain.summaries().values())),
                1,
                0,
                List.of());
        Legend legend = new Legend(
                Map.of(
                        "mu",
                        new Meaning(Section.FIXED_EFFECTS, "mean of " + HOSTILE, HOSTILE),
                        "tau",
                        new Meaning(Section.PERSON_SDS, "its SD", "its SD")),
                Map.of(),
                Map.of(),
                List.of(new Legend.Matrix(
                        "between people",
                        "Correlations",
                        new TreeMap<>(Map.of("a", HOSTILE, "b", "")),
                        List.of(new Legend.Entry("b", "a", "r")))));

        Fits.write(
                folder,
                new FitResult("Fit", Map.of(), "", legend, List.of(), List.of(fit), List.of(), Optional.empty()));

        Map.of("means", "mu", "sds", "tau")
                .forEach((table, name) -> assertEquals(
                        List.of(name),
                        Outputs.csv(folder.resolve("tables/" + table + ".csv")).stream()
                                .map(row -> row.get("variable"))
                                .toList()));
        assertNumbers(
                Outputs.csv(folder.resolve("tables/correlations-between-people.csv"))
                        .get(0),
                Map.of("a", fit.summary("r").median()));
        assertTrue(Outputs.figureText(folder).contains("People, in order of their medians"));
        assertFalse(Files.readString(folder.resolve("report.html")).contains("<script"));
    }

    @Test
    void aTransformedParameterTakesItsOwnOnesPlaceAmongTheFixedEffects() {
        SamplerFit plain = Fits.fit("only", List.of("phi", "mu"), 100, 0, 1);
        Map<String, Summary> natural =
                new TreeMap<>(Map.of("tanh(phi)", plain.summary("mu"), "tanh(phi+g*-40)", plain.summary("phi")));
        SamplerFit fit = new SamplerFit(
                "only",
                plain.draws(),
                plain.summaries(),
                natural,
                Map.of(),
                Standardised.NONE,
                Map.of(),
                1,
                0,
                List.of());
        Legend legend =
                new Legend(Map.of(), Map.of(), Map.of("phi", "tanh(phi)", "tanh(phi+g*-40)", "tanh(phi)"), List.of());

        String text = Fits.write(
                folder,
                new FitResult("Fit", Map.of(), "", legend, List.of(), List.of(fit), List.of(), Optional.empty()));

        assertEquals(
                List.of("Fixed", "variable", "tanh(phi)", "mu", "", "Fixed", "variable", "phi"),
                text.lines().map(line -> line.split(" ", -1)[0]).toList());
        Map.of("fixed-effects", "tanh(phi) mu", "means", "phi mu", "typical", "tanh(phi) tanh(phi+g*-40)")
                .forEach((table, rows) -> assertEquals(
                        List.of(rows.split(" ")),
                        Outputs.csv(folder.resolve("tables/" + table + ".csv")).stream()
                                .map(row -> row.get("variable"))
                                .toList()));
    }

    @Test
    void anIntervalThatWouldVanishOnAnAxisGetsAnother() {
        Map<String, IntervalFigures.Extent> rows = new LinkedHashMap<>();
        rows.put("nu", new IntervalFigures.Extent(58, 62, 4));
        rows.put("phi", new IntervalFigures.Extent(0.3, 0.4, 0.1));
        rows.put("sigma", new IntervalFigures.Extent(18, 22, 4));
        rows.put("b", new IntervalFigures.Extent(-0.2, 0.1, 0.3));

        assertEquals(
                Set.of(List.of("nu", "sigma"), List.of("phi", "b")),
                IntervalFigures.axes(rows).keySet());
    }
}
