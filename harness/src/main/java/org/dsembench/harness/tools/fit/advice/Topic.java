package org.dsembench.harness.tools.fit.advice;

/** What a warning is about. Its label is shown beside the estimates concerned. */
public enum Topic {
    DATA("data", Kind.DATA),
    OUTLIERS("outliers", Kind.DATA),
    CONSTANT_PEOPLE("constant people", Kind.DATA),
    SCALE("scale", Kind.PRIOR),
    PRIOR("prior", Kind.PRIOR),
    INITIAL("initial", Kind.MODEL),
    NOT_IDENTIFIED("not identified", Kind.MODEL),
    SIGN("sign", Kind.MODEL),
    MODES("separate modes", Kind.MODEL),
    TRADE_OFF("trade-off", Kind.MODEL),
    EXPLOSIVE("explosive", Kind.MODEL),
    NOT_STATIONARY("not stationary", Kind.MODEL),
    RESIDUALS("residuals", Kind.RESIDUALS),
    RHAT("R-hat", Kind.CONVERGENCE),
    ESS("ESS", Kind.CONVERGENCE),
    STUCK_CHAINS("stuck chains", Kind.CONVERGENCE),
    DIVERGENCES("divergences", Kind.CONVERGENCE),
    EBFMI("E-BFMI", Kind.CONVERGENCE),
    TREE_DEPTH("tree depth", Kind.CONVERGENCE),
    RARE_TAIL("rare tail", Kind.CONVERGENCE),
    APPROXIMATION("approximation", Kind.APPROXIMATION),
    PARETO_K("Pareto k", Kind.APPROXIMATION),
    RUN("stopped early", Kind.RUN),
    CLOCK("clock", Kind.RUN),
    PEOPLE("people", Kind.RUN),
    FAILURE("failure", Kind.RUN);

    /** The groups of topics by which scripts select the rows of {@code warnings.csv}. The manual lists them. */
    public enum Kind {
        DATA,
        PRIOR,
        MODEL,
        RESIDUALS,
        CONVERGENCE,
        APPROXIMATION,
        RUN
    }

    private final String label;
    private final Kind kind;

    Topic(String label, Kind kind) {
        this.label = label;
        this.kind = kind;
    }

    public String label() {
        return label;
    }

    public Kind kind() {
        return kind;
    }
}
