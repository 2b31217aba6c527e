package org.dsembench.harness.tools.fit.residuals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dsembench.harness.tools.fit.residuals.PersonErrors.Term;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Variable;

/**
 * The checks that suit one model and one design. No predictor of time depends on which later occasions a person answered,
 * so that dropout after high or low responses is not taken for a misfit.
 */
final class CheckList {
    /** The mean of the absolute value of a standard normal. */
    private static final double MEAN_ABSOLUTE = Math.sqrt(2 / Math.PI);

    private static final int OWN_LAGS = 3;
    private static final int OTHER_LAGS = 2;

    /** The most covariates that a check controls for. Each costs it a degree of freedom. */
    private static final int MAX_CONTROLLED_COVARIATES = 5;

    private static final Term ONE = (person, t) -> 1;

    final List<ErrorCheck> checks = new ArrayList<>();

    /** All products that the checks test or control for. */
    final List<Products> products = new ArrayList<>();

    private final Model model;
    private final Dataset data;
    private final int stepsPerDay;
    private final boolean hasDays;
    private final PersonLevels levels;

    /** The mean over all responses of the occasions since the person's first. */
    private final double meanElapsed;

    private final List<KnownCovariate> varyingCovariates = new ArrayList<>();
    private final List<KnownCovariate> personCovariates = new ArrayList<>();

    /**
     * @param responses the number of indicators to check, which the modelled covariates follow
     * @param answered each person's occasions with a response
     */
    CheckList(Model model, Dataset data, int responses, int stepsPerDay, int[][] answered, List<Point> draws) {
        this.model = model;
        this.data = data;
        this.stepsPerDay = stepsPerDay;
        levels = new PersonLevels(model, data, draws, answered);
        hasDays = stepsPerDay > 1;
        meanElapsed = Arrays.stream(answered)
                .flatMapToInt(occasions -> Arrays.stream(occasions).map(t -> t - occasions[0]))
                .average()
                .orElse(0);
        for (int c = 0; c < model.givenCovariates().size(); c++) {
            boolean constant = model.covariates().get(c).level() == Level.PERSON;
            (constant ? personCovariates : varyingCovariates).add(new KnownCovariate(model, data, c, answered));
        }
        IntStream.range(0, responses).forEach(u -> new OfResponse(u).addAll());
    }

    private Products products(Term score, Term predictor) {
        products.add(new Products(score, predictor));
        return products.get(products.size() - 1);
    }

    /** A term's value some occasions earlier. It has none across a break. */
    private Term lagged(Term term, int lag) {
        return (person, t) -> data.position(t) >= lag ? term.at(person, t - lag) : Double.NaN;
    }

    private static Term errors(int indicator) {
        return (person, t) -> person.error(indicator, t);
    }

    /** Whether an occasion is the first of a day, or the first after a break. */
    private boolean restarts(int occasion) {
        return occasion > 0 && (hasDays ? data.position(occasion) % stepsPerDay : data.position(occasion)) == 0;
    }

    /** Adds the checks of one response. */
    private final class OfResponse {
        private final int response;
        private final Term error;
        private final Term square;
        private final Variable variable;
        private final Products mean;
        private final Products variance;

        /** What the autoregression multiplies: the previous response, or for a latent process its prediction. */
        private final Term carried;

        private final Products dynamics;

        /** The products that the response's mean, its autoregression and its covariates' effects control. */
        private final List<Products> fitted = new ArrayList<>();

        OfResponse(int response) {
            this.response = response;
            variable = model.variables().get(model.indicators()[response]);
            error = errors(response);
            square = (person, t) -> person.error(response, t) * person.error(response, t) - 1;
            mean = products(error, ONE);
            variance = products(square, ONE);
            Term prediction = (person, t) -> person.errors().predictions()[response][t];
            // In a network the prediction holds so many uncertain coefficients that its products would be biased.
            carried = variable.equation().terms().stream()
                            .anyMatch(term -> term.variable() == model.indicators()[response])
                    ? lagged((person, t) -> prediction.at(person, t) + error.at(person, t), 1)
                    : prediction;
            dynamics = products(error, carried);
            fitted.addAll(List.of(mean, dynamics));
            varyingCovariates.stream()
                    .flatMap(x -> x.lagsInMeanOf(variable).stream().map(lag -> lagged(x::value, lag)))
                    .limit(MAX_CONTROLLED_COVARIATES)
                    .forEach(predictor -> fitted.add(products(error, predictor)));
        }

        void addAll() {
            addStarts();
            addLags();
            addTime();
            if (!model.givenCovariates().isEmpty()) {
                addCovariates();
            }
            add(Aspect.PERSONAL_MEAN, mean, List.of());
            add(Aspect.PERSONAL_DYNAMICS, dynamics, List.of());
            add(Aspect.PERSONAL_SPREAD, variance, List.of());
            // The third and fourth powers would have such long tails that a t test of them needs thousands of errors.
            add(Aspect.SKEW, products(error, (person, t) -> Math.abs(error.at(person, t))), List.of(mean));
            // Heavy tails make the mean absolute error small for its variance (Geary 1935).
            add(
                    Aspect.TAILS,
                    products((person, t) -> MEAN_ABSOLUTE - Math.abs(error.at(person, t)), ONE),
                    List.of(variance));
        }

        private void addStarts() {
            Term first = (person, t) -> t == person.first() ? 1 : 0;
            add(Aspect.START_MEAN, products(error, first), List.of(mean));
            Term start = (person, t) -> t == person.first() && data.position(t) == 0 ? 1 : 0;
            add(Aspect.START_SPREAD, products(square, start), List.of(variance));
            if (hasDays || data.hasBreaks()) {
                Term restart = (person, t) -> restarts(t) ? 1 : 0;
                add(Aspect.RESTART_MEAN, products(error, restart), List.of(mean));
                add(Aspect.RESTART_SPREAD, products(square, restart), List.of(variance));
                Term overnight = (person, t) -> restarts(t) && data.position(t) > 0 ? carried.at(person, t) : 0;
                add(Aspect.NIGHT, products(error, overnight), fitted);
            }
        }

        private void addLags() {
            for (int v = 0; v < model.seriesIndicators().length; v++) {
                int other = v;
                String name = model.variables().get(model.indicators()[v]).name();
                for (int lag = 1; lag <= (v == response ? OWN_LAGS : OTHER_LAGS); lag++) {
                    Aspect aspect = v == response ? Aspect.OWN_LAG : Aspect.CROSS_LAG;
                    checks.add(new ErrorCheck(
                            aspect, response, name, lag, products(error, lagged(errors(v), lag)), fitted));
                }
                if (v < response) {
                    Products together = products(
                            (person, t) -> person.errors().sequential()[response][t],
                            (person, t) -> person.errors().sequential()[other][t]);
                    checks.add(new ErrorCheck(Aspect.SAME_OCCASION, response, name, 0, together, List.of()));
                }
            }
        }

        private void addTime() {
            Term elapsed = (person, t) -> t - person.first() - meanElapsed;
            add(Aspect.PERSONAL_TREND, addTrends(Aspect.TREND, Aspect.CURVE, elapsed), List.of());
            Term laterSquare = (person, t) -> t == person.first() ? Double.NaN : square.at(person, t);
            add(Aspect.SPREAD_TREND, products(laterSquare, elapsed), List.of(products(laterSquare, ONE)));
            if (hasDays) {
                addTrends(Aspect.DAY_TREND, Aspect.DAY_CURVE, (person, t) -> data.position(t) % stepsPerDay);
            }
        }

        /** Returns the products with the linear term. */
        private Products addTrends(Aspect line, Aspect curve, Term time) {
            Products linear = products(error, time);
            add(line, linear, List.of(mean));
            Term squaredTime = (person, t) -> time.at(person, t) * time.at(person, t);
            add(curve, products(error, squaredTime), List.of(mean, linear));
            return linear;
        }

        private void addCovariates() {
            Term level = levels.of(variable.between()).orElse(error);
            Products meanLevel = products(level, ONE);
            List<Products> fittedAndPersonCovariates = new ArrayList<>(fitted);
            fittedAndPersonCovariates.add(meanLevel);
            for (KnownCovariate z : personCovariates) {
                Products related = products(level, z::value);
                checks.add(new ErrorCheck(Aspect.PERSON_COVARIATE, response, z.name, 0, related, List.of(meanLevel)));
                if (personCovariates.indexOf(z) < MAX_CONTROLLED_COVARIATES) {
                    fittedAndPersonCovariates.add(related);
                }
            }
            for (KnownCovariate x : varyingCovariates) {
                Set<Integer> used = x.lagsInMeanOf(variable);
                // Within a day, the lags of a daily value are that value itself.
                for (int lag = 0; lag <= (x.changesWithinSeries ? OTHER_LAGS : 0); lag++) {
                    if (!used.contains(lag)) {
                        Products omitted = products(error, lagged(x::deviation, lag));
                        checks.add(new ErrorCheck(Aspect.COVARIATE, response, x.name, lag, omitted, fitted));
                    }
                }
                if (!used.isEmpty()) {
                    Products atStart =
                            products(error, (person, t) -> data.position(t) == 0 ? x.deviation(person, t) : 0);
                    checks.add(new ErrorCheck(Aspect.COVARIATE_AT_START, response, x.name, 0, atStart, fitted));
                    Products slopes = products(error, lagged(x::deviation, Collections.min(used)));
                    checks.add(new ErrorCheck(Aspect.PERSONAL_SLOPE, response, x.name, 0, slopes, List.of()));
                }
                if (!used.isEmpty() && x.level == Level.WITHIN) {
                    Products between = products(level, (person, t) -> x.personMean(person));
                    checks.add(new ErrorCheck(
                            Aspect.COVARIATE_MEAN, response, x.name, 0, between, fittedAndPersonCovariates));
                }
            }
        }

        private void add(Aspect aspect, Products tested, List<Products> controls) {
            checks.add(new ErrorCheck(aspect, response, "", 0, tested, controls));
        }
    }
}
