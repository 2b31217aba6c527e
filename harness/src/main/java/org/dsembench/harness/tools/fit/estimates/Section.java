package org.dsembench.harness.tools.fit.estimates;

/** The groups in which a fit shows its estimates, in the order in which it shows them. */
public enum Section {
    FIXED_EFFECTS("Fixed effects"),
    LOADINGS("Loadings"),
    THRESHOLDS("Thresholds"),
    VARIABILITY("Variability within people"),
    OUTCOMES("Outcomes between people"),
    PERSON_SDS("Random effects, SDs between people"),
    PERSON_CORRELATIONS("Random effects, correlations between people"),
    TIME_SDS("Random effects, SDs between timepoints"),
    TIME_CORRELATIONS("Random effects, correlations between timepoints"),
    DERIVED("Derived quantities"),
    STANDARDISED("Standardised within people"),
    COVARIATES("Models of the covariates");

    private final String title;

    Section(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }

    /** Whether it holds coefficients of the descriptor's own equations, which are fixed effects in the wide sense. */
    public boolean isFixed() {
        return compareTo(OUTCOMES) <= 0;
    }

    public boolean holdsRandomSds() {
        return this == PERSON_SDS || this == TIME_SDS;
    }

    public boolean holdsRandomCorrelations() {
        return this == PERSON_CORRELATIONS || this == TIME_CORRELATIONS;
    }
}
