package org.dsembench.harness.analysis.paper;

import java.util.List;

/** Which of our samplers is compared with each of the paper's, where its text leaves open what its programs did. */
public enum PaperReading {
    /** Each of the paper's samplers is compared with ours of the same name. */
    AS_DESCRIBED,

    /** The samplers in {@code stand-ins.csv} take their namesakes' places. No study's results change that list. */
    FIXED;

    /** The master seed of the datasets on which the stand-ins were chosen. */
    private static final long SEED_OF_CHOICE = 20261225;

    private static final List<PublishedRow> STAND_INS = PublishedRow.in("stand-ins.csv");

    /** The readings that a study with this master seed can test, which excludes one that was chosen on its datasets. */
    static List<PaperReading> testableWith(long seed) {
        return seed == SEED_OF_CHOICE ? List.of(AS_DESCRIBED) : List.of(values());
    }

    /** The name of our sampler that is compared with a published cell. */
    public String sampler(PublishedRow cell) {
        return STAND_INS.stream()
                .filter(row -> this == FIXED
                        && row.experiment().equals(cell.experiment())
                        && row.sampler().equals(cell.sampler()))
                .map(row -> row.text("stand_in"))
                .findFirst()
                .orElse(cell.sampler());
    }
}
