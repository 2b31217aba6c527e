package org.dsembench.harness.report.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.ReportSettings;
import org.dsembench.harness.analysis.ranking.Contender;
import org.dsembench.harness.analysis.ranking.Ranking;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ranking of studies that earlier versions stored. */
class StoredRankingTest {
    /** The expected time is from the row of this run in the stored {@code runs.csv}. */
    @ParameterizedTest
    @ValueSource(strings = {"format-2/study", "format-2/packed"})
    void aStudyOfFormat2IsRanked(String folder) {
        Contender first =
                Ranking.byCondition(read(folder).get(0)).get(0).ranked().get(0);
        assertEquals("nuts-kalman@max_treedepth=5", first.sampler());
        assertEquals(0.002056052 + 1000 * (0.02562798 - 0.002056052) / 452.0619242970069, first.seconds(), 1e-12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"released/study", "released/packed", "stored-study"})
    void aStudyOfFormat1SaysWhatItLacks(String folder) {
        List<ExperimentRuns> experiments = read(folder);
        String finding = Finding.of(experiments);
        assertTrue(finding.startsWith("No sampler can be ranked"), finding);
        String caveats = String.join(" ", Caveats.of(experiments, true));
        assertTrue(caveats.contains("the cost of warm-up was not recorded"), caveats);
    }

    private static List<ExperimentRuns> read(String folder) {
        return ExperimentRuns.read(Study.open(Path.of("src/test/resources", folder)), ReportSettings.DEFAULT);
    }
}
