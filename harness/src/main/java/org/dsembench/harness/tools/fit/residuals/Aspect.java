package org.dsembench.harness.tools.fit.residuals;

/** What an {@link ErrorCheck} looks for, with the size below which such a misfit is called slight. */
public enum Aspect {
    START_MEAN(Family.STARTS, "first response: mean", Size.SHIFT, 0.2),
    START_SPREAD(Family.STARTS, "first response: spread", Size.SD_CHANGE, 0.1),
    RESTART_MEAN(Family.STARTS, "first of a day: mean", Size.SHIFT, 0.12),
    RESTART_SPREAD(Family.STARTS, "first of a day: spread", Size.SD_CHANGE, 0.08),
    NIGHT(Family.STARTS, "carry-over at night", Size.PARTIAL_CORRELATION, 0.03),
    OWN_LAG(Family.LAGS, "autocorrelation", Size.PARTIAL_CORRELATION, 0.025),
    CROSS_LAG(Family.OTHER_VARIABLES, "cross-lagged correlation", Size.CORRELATION, 0.05),
    SAME_OCCASION(Family.OTHER_VARIABLES, "same-occasion correlation", Size.CORRELATION, 0.1),
    TREND(Family.TIME, "linear trend", Size.CORRELATION, 0.05),
    CURVE(Family.TIME, "curved trend", Size.PARTIAL_CORRELATION, 0.05),
    SPREAD_TREND(Family.TIME, "trend in the spread", Size.CORRELATION, 0.08),
    DAY_TREND(Family.TIME, "trend within days", Size.CORRELATION, 0.05),
    DAY_CURVE(Family.TIME, "curve within days", Size.PARTIAL_CORRELATION, 0.05),
    COVARIATE(Family.COVARIATES, "covariate", Size.PARTIAL_CORRELATION, 0.03),
    COVARIATE_AT_START(Family.COVARIATES, "covariate at a start", Size.PARTIAL_CORRELATION, 0.02),
    COVARIATE_MEAN(Family.CENTRING, "covariate's person mean", Size.CORRELATION, 0.05),
    PERSON_COVARIATE(Family.COVARIATES, "person's covariate", Size.PARTIAL_CORRELATION, 0.05),
    PERSONAL_MEAN(Family.PEOPLE, "people's means", Size.SD_BETWEEN_PEOPLE, 0.1),
    PERSONAL_TREND(Family.PEOPLE, "people's trends", Size.SD_BETWEEN_PEOPLE, 0.08),
    PERSONAL_DYNAMICS(Family.PEOPLE, "people's lagged effects", Size.SD_BETWEEN_PEOPLE, 0.08),
    PERSONAL_SLOPE(Family.PEOPLE, "people's slopes", Size.SD_BETWEEN_PEOPLE, 0.05),
    PERSONAL_SPREAD(Family.PEOPLE, "people's spreads", Size.SD_BETWEEN_PEOPLE, 0.15),
    SKEW(Family.SHAPE, "skew", Size.SKEWNESS, 0.75),
    TAILS(Family.SHAPE, "tails", Size.KURTOSIS, 2);

    /** The families have equal shares of the false-alarm rate, however many checks each has. */
    enum Family {
        STARTS,
        LAGS,
        OTHER_VARIABLES,
        TIME,
        COVARIATES,
        CENTRING,
        PEOPLE,
        SHAPE
    }

    /** The measures of a misfit's size. Each is zero under the model. */
    enum Size {
        SHIFT("shift in SDs"),
        SD_CHANGE("relative change of the SD"),
        CORRELATION("correlation"),
        PARTIAL_CORRELATION("partial correlation"),
        SD_BETWEEN_PEOPLE("standardised SD between people"),
        SKEWNESS("skewness"),
        KURTOSIS("excess kurtosis");

        final String label;

        Size(String label) {
            this.label = label;
        }
    }

    final Family family;
    final Size size;
    final double slightBelow;
    private final String label;

    Aspect(Family family, String label, Size size, double slightBelow) {
        this.family = family;
        this.label = label;
        this.size = size;
        this.slightBelow = slightBelow;
    }

    public String label() {
        return label;
    }

    /** The name of the measure in which a check of this aspect gives its size. */
    public String measure() {
        return size.label;
    }
}
