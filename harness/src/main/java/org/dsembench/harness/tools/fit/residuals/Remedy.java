package org.dsembench.harness.tools.fit.residuals;

import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.tools.fit.estimates.FormulaShapes;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * The words for one failed check: what was found, its likely cause and the change to the descriptor. Sentences name the file's
 * columns, and formulas the descriptor's variables.
 */
final class Remedy {
    private final Model model;
    private final LabelledData input;
    private final CheckOutcome failed;
    private final Variable response;

    /** The variable whose lags carry the response over: the response itself, or else the latent variable that it measures. */
    private final Variable state;

    private final String column;
    private final String otherColumn;
    private final int stepsPerDay;

    Remedy(Model model, LabelledData input, CheckOutcome failed) {
        this.model = model;
        this.input = input;
        this.failed = failed;
        response = model.variables().get(model.indicators()[failed.response()]);
        state = response.equation().maximumLag() > 0
                ? response
                : response.equation().terms().stream()
                        .map(term -> model.variables().get(term.variable()))
                        .filter(parent -> !parent.observed())
                        .findFirst()
                        .orElse(response);
        column = input.origin().column(failed.response());
        otherColumn = input.origin().column(failed.other());
        stepsPerDay = ResidualChecks.stepsPerDay(input);
    }

    /** A sentence without its full stop. */
    String finding() {
        String errors = "The one-step errors of " + column;
        String restart = stepsPerDay > 1 ? " at a day's first beep" : " just after a break";
        return switch (failed.aspect()) {
            case START_MEAN ->
                column + " is " + sign("higher", "lower") + " than predicted at people's first responses";
            case RESTART_MEAN -> column + " is " + sign("higher", "lower") + " than predicted" + restart;
            case START_SPREAD ->
                column + " varies " + sign("more", "less") + " than predicted at people's first responses";
            case RESTART_SPREAD -> column + " varies " + sign("more", "less") + " than predicted" + restart;
            case NIGHT -> column + " carries over the night " + sign("more", "less") + " than predicted";
            case OWN_LAG -> errors + " are correlated with its errors" + earlier();
            case CROSS_LAG, SAME_OCCASION -> errors + " are correlated with those of " + otherColumn + earlier();
            case TREND -> errors + sign(" rise", " fall") + " over the study";
            case CURVE -> errors + " follow a curve over the study";
            case SPREAD_TREND -> column + " varies " + sign("more and more", "less and less") + " over the study";
            case DAY_TREND -> errors + sign(" rise", " fall") + " over the day";
            case DAY_CURVE -> errors + " follow a curve over the day";
            case COVARIATE -> errors + " are correlated with " + otherColumn + earlier();
            case COVARIATE_AT_START ->
                column + " depends on " + otherColumn + " otherwise than predicted"
                        + (input.data().hasBreaks() ? restart : " on the first occasion");
            case COVARIATE_MEAN -> "People's levels of " + column + " are related to their means of " + otherColumn;
            case PERSON_COVARIATE -> "People's levels of " + column + " are related to " + otherColumn;
            case PERSONAL_MEAN -> peopleDiffer("their means of " + column);
            case PERSONAL_TREND -> peopleDiffer("how " + column + " changes over the study");
            case PERSONAL_DYNAMICS -> peopleDiffer("how strongly " + column + " carries over");
            case PERSONAL_SLOPE -> peopleDiffer("the effect of " + otherColumn + " on " + column);
            case PERSONAL_SPREAD -> peopleDiffer("how much " + column + " varies");
            case SKEW -> errors + " are skewed";
            case TAILS -> errors + " have " + sign("heavier", "lighter") + " tails than normal ones";
        };
    }

    /** Whole sentences on the likely cause, its effect on the estimates and what to change. */
    String advice() {
        String beep = "mod(t - 1, " + stepsPerDay + ")";
        String missingTrend = "A trend that the model lacks inflates the lagged effects. ";
        String missingCycle = "A daily pattern that the model lacks distorts the lagged effects. ";
        String orCycle = " For a cycle, add 'b_sin * sin(2 * pi * t / %1$s) + b_cos * cos(2 * pi * t / %1$s)' instead."
                .formatted(stepsPerDay);
        String tooNarrow = "That can bias the average effect, and makes its interval too narrow. ";
        return switch (failed.aspect()) {
            case START_MEAN, START_SPREAD -> start(false);
            case RESTART_MEAN ->
                stepsPerDay > 1 ? missingCycle + addBetween("b_first * (" + beep + " == 0)") : start(true);
            case RESTART_SPREAD -> input.data().hasBreaks() ? start(true) : night();
            case NIGHT -> night();
            case OWN_LAG -> ownLag();
            case CROSS_LAG, COVARIATE -> addPredictor();
            case SAME_OCCASION ->
                "The two share something that the model lacks, such as a further factor. Add that, or list"
                        + " '{within: [%s, %s]}' under 'correlations'.".formatted(failed.other(), response.name());
            case TREND -> missingTrend + addBetween("b_time * t");
            case CURVE -> missingTrend + addBetween("b_time * t + b_curve * t^2");
            case SPREAD_TREND ->
                "The most variable occasions then get too much weight. Multiply the SD of " + noisy()
                        + " by 'exp(b_sd * t / " + input.data().occasions() + ")'.";
            case DAY_TREND -> missingCycle + addBetween("b_beep * " + beep) + orCycle;
            case DAY_CURVE -> missingCycle + addBetween("b_beep * " + beep + " + b_beep2 * " + beep + "^2") + orCycle;
            case COVARIATE_AT_START ->
                ("The model assumes that %1$s had its effect before then too, as overnight, and if it did not, its effect is"
                                + " biased. Add '%2$s ~ normal(mean_first + b_first * %3$s, sd_first)' under 'initial'%4$s.")
                        .formatted(
                                otherColumn,
                                state.name(),
                                failed.other(),
                                input.data().hasBreaks() ? ", and 'restart: initial'" : "");
            case COVARIATE_MEAN ->
                ("%1$s is not centred, so its effect mixes differences between people with changes within them, and"
                                + " their own means are those at a value of zero. Declare"
                                + " it as '%2$s: {level: within, known: false}', which centres it on each person's latent mean,"
                                + " or subtract each person's mean from it in the file.")
                        .formatted(otherColumn, failed.other());
            case PERSON_COVARIATE -> addBetween("b_" + failed.other() + " * " + failed.other());
            case PERSONAL_MEAN -> "That inflates the lagged effects. " + letVary("its mean under 'between'") + ".";
            case PERSONAL_TREND ->
                "Trends that the model lacks inflate the lagged effects. " + addBetween("b_time * t")
                        + " Declare it as 'b_time: {participants: true}'.";
            case PERSONAL_DYNAMICS -> tooNarrow + letVary("the lagged effect of " + state.name()) + ".";
            case PERSONAL_SLOPE ->
                tooNarrow + letVary("the coefficient of " + failed.other()) + ", and list it with the mean of "
                        + response.name() + " under 'correlations'.";
            case PERSONAL_SPREAD ->
                "That gives the most variable people too much weight in the lagged effects. Write the SD of %s as"
                                .formatted(noisy())
                        + " exp(log_sd), and declare 'log_sd: {participants: true}'.";
            case SKEW, TAILS ->
                "Means and lagged effects withstand that fairly well, but the intervals of SDs do not, and people's"
                        + " differences in variability are misjudged. Look for outliers, or transform the item, as by a logarithm.";
        };
    }

    private String start(boolean afterBreaks) {
        boolean stated = state.initial() != null || state.opening().isEmpty();
        if (state.equation().maximumLag() == 0) {
            return "Add a known covariate that marks those occasions, to the mean or the SD of " + response.name()
                    + ".";
        }
        return "A wrong start biases the lagged effects and the differences between people. "
                + (stated
                        ? "Leave out 'initial', so that the series has been running before it is observed. Or estimate"
                        : "Estimate")
                + " the start, with '%s ~ normal(mean_first, sd_first)' under 'initial'".formatted(state.name())
                + (afterBreaks ? ", and 'restart: initial'." : ".");
    }

    /** The name of the variable whose SD is the response's own. */
    private String noisy() {
        return (response.equation().isExact() ? state : response).name();
    }

    private String night() {
        return "The night's length in steps is probably wrong, which biases the lagged effects. Give --night break, or"
                + " another number of steps.";
    }

    private String ownLag() {
        int order = state.equation().terms().stream()
                .filter(term -> model.variables().get(term.variable()).name().equals(state.name()))
                .mapToInt(Equation.Term::lag)
                .max()
                .orElse(0);
        String nextLag = addTerm("phi_next * " + FormulaShapes.lagged(state.name(), order + 1), state);
        // Error makes an autoregression too weak: its errors then correlate negatively at lag 1, and positively later.
        if (state.observed() && order > 0 && (failed.lag() == 1) == (failed.size() < 0)) {
            return ("The likely cause is measurement error, which makes the lagged effects too small. Write '%1$s ~ normal(eta,"
                                    + " sd_error)', and give %1$s's present equation to the latent eta, as the template diary-ar-error does.")
                            .formatted(response.name())
                    + " If the process itself has a longer memory, add " + nextLag + " instead.";
        }
        long indicators = model.variables().stream()
                .filter(variable -> variable.observed()
                        && variable.equation().terms().stream()
                                .anyMatch(term -> model.variables()
                                        .get(term.variable())
                                        .name()
                                        .equals(state.name())))
                .count();
        return !state.observed() && indicators > 1
                ? ("The item probably carries over in a way that its factor does not. Add 'own' to the mean of %s, with"
                                        + " 'own ~ normal(phi_own * lag(own), sd_own)'. If all items fail, add ")
                                .formatted(response.name())
                        + nextLag + " instead."
                : "The model lacks a lag, which biases the other lagged effects. Add " + nextLag + ".";
    }

    private String addPredictor() {
        return "The model probably lacks an effect, which the others then take up. Add "
                + addTerm("b_new * " + FormulaShapes.lagged(failed.other(), failed.lag()), response)
                + (state.observed() ? "" : ", or that of " + state.name()) + ".";
    }

    private static String addTerm(String term, Variable variable) {
        return "'" + term + "' to the mean of " + variable.name() + " under 'within'";
    }

    private String addBetween(String terms) {
        return "Add '" + terms + "' to the line of " + response.name() + " under 'between'.";
    }

    private static String letVary(String parameter) {
        return "Give " + parameter + " 'participants: true'";
    }

    private static String peopleDiffer(String inWhat) {
        return "People differ more than the model allows in " + inWhat;
    }

    private String earlier() {
        return failed.lag() == 0
                ? " on the same occasion"
                : " " + failed.lag() + (failed.lag() == 1 ? " occasion" : " occasions") + " earlier";
    }

    private String sign(String ifPositive, String ifNegative) {
        return failed.size() > 0 ? ifPositive : ifNegative;
    }
}
