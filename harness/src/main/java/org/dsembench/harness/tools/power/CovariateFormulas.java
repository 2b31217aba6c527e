package org.dsembench.harness.tools.power;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;

/**
 * Finds for each known covariate a formula under {@code simulate} whose values resemble a dataset's. A covariate that
 * follows the clock keeps its pattern. Any other is regressed on time and on the earlier covariates, and the rest is
 * normal, or for two values a normal beyond a threshold, with the data's {@link SeriesMoments}.
 */
final class CovariateFormulas {
    /** A predictor is used if its correlation with what is still unexplained is at least this large. */
    private static final double MIN_CORRELATION = 0.15;

    private static final int MAX_PREDICTORS = 8;
    private static final int MAX_PERIOD = 100;

    /** Of larger data, evenly spaced people with about this many occasions stand for all. */
    private static final int MAX_SITES = 200_000;

    /** A share of a variance that is smaller than this is left out. */
    private static final double NEGLIGIBLE = 1e-9;

    /** A value's place in the data. */
    private record Site(int person, int occasion) {}

    /** The formula of a regression's fitted values, and its residuals. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Regression(String formula, double[] residuals, boolean hasPredictors) {}

    private final List<Covariate> covariates;
    private final Dataset data;
    private final Schedule schedule;
    private final int designOccasions;
    private boolean hasFixedGroups;

    /** @param designOccasions the T that stands for the data's own length */
    CovariateFormulas(List<Covariate> covariates, Dataset data, Schedule schedule, int designOccasions) {
        this.covariates = covariates;
        this.data = data;
        this.schedule = schedule;
        this.designOccasions = designOccasions;
    }

    Map<String, String> byName() {
        Map<String, String> formulas = new LinkedHashMap<>();
        for (int c = 0; c < covariates.size(); c++) {
            formulas.put(covariates.get(c).name(), formula(c));
        }
        return formulas;
    }

    private String formula(int covariate) {
        Level level = covariates.get(covariate).level();
        List<Site> sites = sites(level);
        double[] values = values(covariate, sites);
        double[] distinct = Arrays.stream(values).distinct().limit(3).sorted().toArray();
        if (distinct.length == 1) {
            return SyntaxText.number(distinct[0]);
        }
        Optional<String> pattern = level == Level.PERSON ? Optional.empty() : clockPattern(sites, values);
        if (pattern.isPresent()) {
            return pattern.get();
        }
        boolean daily = level != Level.PERSON && isConstantWithinDays(sites, values);
        String formula;
        if (distinct.length == 2) {
            double[] flags = Arrays.stream(values)
                    .map(value -> value == distinct[1] ? 1 : 0)
                    .toArray();
            formula = event(regression(covariate, sites, flags), flags, level, sites, daily);
            if (distinct[0] != 0 || distinct[1] != 1) {
                formula = "if(%s, %s, %s)"
                        .formatted(formula, SyntaxText.number(distinct[1]), SyntaxText.number(distinct[0]));
            }
        } else {
            Regression regression = regression(covariate, sites, values);
            formula = regression.formula();
            if (isUnexplained(regression.residuals(), values)) {
                formula += " + " + normal(moments(sites, regression.residuals(), level, daily), level);
            }
        }
        return daily ? "per_day(" + formula + ")" : formula;
    }

    /** The answered occasions, with one for each unit of the level. Elsewhere the file need not have given a value. */
    private List<Site> sites(Level level) {
        List<Site> sites = new ArrayList<>();
        Map<Integer, Site> byOccasion = new TreeMap<>();
        long cells =
                IntStream.range(0, data.participants()).mapToLong(data::length).sum();
        int spacing = level == Level.WITHIN ? (int) (1 + cells / MAX_SITES) : 1;
        for (int person = 0; person < data.participants(); person += spacing) {
            for (int t = 0; t < (level == Level.PERSON ? 1 : data.length(person)); t++) {
                boolean isAnswered = data.responsesAt(person, t) > 0;
                if (level == Level.TIME && isAnswered) {
                    byOccasion.putIfAbsent(t, new Site(person, t));
                } else if (level == Level.PERSON || isAnswered) {
                    sites.add(new Site(person, t));
                }
            }
        }
        return level == Level.TIME ? List.copyOf(byOccasion.values()) : sites;
    }

    private double[] values(int covariate, List<Site> sites) {
        return sites.stream()
                .mapToDouble(site -> data.covariate(site.person(), site.occasion(), covariate))
                .toArray();
    }

    /** The formula of values that all people share, and that change once, as a phase does, or else repeat. */
    private Optional<String> clockPattern(List<Site> sites, double[] values) {
        int[] occasions = sites.stream().mapToInt(Site::occasion).toArray();
        Optional<double[]> byOccasion = repeating(occasions, values, data.occasions());
        if (byOccasion.isEmpty()) {
            return Optional.empty();
        }
        int[] seen = Arrays.stream(occasions).distinct().sorted().toArray();
        double[] series =
                Arrays.stream(seen).mapToDouble(t -> byOccasion.get()[t]).toArray();
        int[] changes = IntStream.range(1, seen.length)
                .filter(k -> series[k] != series[k - 1])
                .toArray();
        if (changes.length == 1) {
            return Optional.of("if(t <= T * %s / %s, %s, %s)"
                    .formatted(
                            seen[changes[0]],
                            designOccasions,
                            SyntaxText.number(series[0]),
                            SyntaxText.number(series[changes[0]])));
        }
        return IntStream.rangeClosed(2, Math.min(MAX_PERIOD, (data.occasions() + 1) / 2))
                .boxed()
                .flatMap(period -> repeating(seen, series, period).stream())
                .findFirst()
                .map(cycle -> Arrays.stream(cycle)
                        .mapToObj(SyntaxText::number)
                        .collect(Collectors.joining(", ", "cycle(t, ", ")")));
    }

    /** One period of values, if they repeat so. An occasion that no one answered takes the value before it. */
    private static Optional<double[]> repeating(int[] occasions, double[] values, int period) {
        double[] cycle = new double[period];
        Arrays.fill(cycle, Double.NaN);
        for (int k = 0; k < values.length; k++) {
            int phase = occasions[k] % period;
            if (!Double.isNaN(cycle[phase]) && cycle[phase] != values[k]) {
                return Optional.empty();
            }
            cycle[phase] = values[k];
        }
        Arrays.setAll(
                cycle, phase -> !Double.isNaN(cycle[phase]) ? cycle[phase] : phase > 0 ? cycle[phase - 1] : values[0]);
        return Optional.of(cycle);
    }

    private boolean isConstantWithinDays(List<Site> sites, double[] values) {
        return schedule.beeps() > 1
                && IntStream.range(1, values.length)
                        .noneMatch(k -> values[k] != values[k - 1]
                                && sites.get(k).person() == sites.get(k - 1).person()
                                && schedule.day(sites.get(k).occasion())
                                        == schedule.day(sites.get(k - 1).occasion()));
    }

    private Regression regression(int covariate, List<Site> sites, double[] values) {
        Level level = covariates.get(covariate).level();
        Map<String, double[]> candidates = new LinkedHashMap<>();
        for (int earlier = 0; earlier < covariate; earlier++) {
            if (level == Level.WITHIN || covariates.get(earlier).level() == level) {
                candidates.put(covariates.get(earlier).name(), values(earlier, sites));
            }
        }
        candidates.put(
                "t", sites.stream().mapToDouble(site -> site.occasion() + 1).toArray());
        double mean = StatUtils.mean(values);
        double[] residuals = Arrays.stream(values).map(value -> value - mean).toArray();
        double[] coefficients = {};
        Map<String, double[]> chosen = new LinkedHashMap<>();
        for (Map.Entry<String, double[]> candidate : candidates.entrySet()) {
            if (chosen.size() < Math.min(MAX_PREDICTORS, values.length - 2)
                    && isUnexplained(residuals, values)
                    && Math.abs(new PearsonsCorrelation().correlation(candidate.getValue(), residuals))
                            >= MIN_CORRELATION) {
                chosen.put(candidate.getKey(), candidate.getValue());
                OLSMultipleLinearRegression fit = new OLSMultipleLinearRegression();
                fit.newSampleData(
                        values,
                        IntStream.range(0, values.length)
                                .mapToObj(k -> chosen.values().stream()
                                        .mapToDouble(column -> column[k])
                                        .toArray())
                                .toArray(double[][]::new));
                coefficients = fit.estimateRegressionParameters();
                residuals = fit.estimateResiduals();
            }
        }
        StringBuilder formula = new StringBuilder(centre(values));
        int next = 1;
        for (Map.Entry<String, double[]> predictor : chosen.entrySet()) {
            double slope = coefficients[next++];
            // A later predictor may leave nothing for an earlier one to explain.
            if (slope * slope * StatUtils.variance(predictor.getValue()) > NEGLIGIBLE * StatUtils.variance(values)) {
                formula.append(" + %s * (%s - %s)"
                        .formatted(Digits.of(slope), predictor.getKey(), centre(predictor.getValue())));
            }
        }
        return new Regression(
                formula.toString().replace("+ -", "- ").replace("- -", "+ "), residuals, !chosen.isEmpty());
    }

    private static String centre(double[] values) {
        return Digits.of(StatUtils.mean(values), Math.sqrt(StatUtils.variance(values)));
    }

    private static boolean isUnexplained(double[] residuals, double[] values) {
        return StatUtils.variance(residuals) > NEGLIGIBLE * StatUtils.variance(values);
    }

    /** The formula of a covariate that is 1 or 0. */
    private String event(Regression regression, double[] flags, Level level, List<Site> sites, boolean daily) {
        if (regression.hasPredictors()) {
            return "bernoulli(max(0, min(1, " + regression.formula() + ")))";
        } else if (level == Level.PERSON && !hasFixedGroups) {
            // A planned study allots its groups. A second covariate that did so would copy the first.
            hasFixedGroups = true;
            return "i <= ceil(N * %s / %s)".formatted(Math.round(StatUtils.sum(flags)), flags.length);
        }
        double share = StatUtils.mean(flags);
        double threshold = new NormalDistribution(null, 0, 1).inverseCumulativeProbability(1 - share);
        SeriesMoments latent = moments(sites, flags, level, daily).ofLatentNormal(threshold);
        return latent.isIndependent()
                ? "bernoulli(" + Digits.share(share) + ")"
                : normal(latent, level) + " > " + Digits.of(threshold);
    }

    /** A daily covariate has a value for each day, and one of timepoints has a single series. */
    private SeriesMoments moments(List<Site> sites, double[] values, Level level, boolean daily) {
        if (level == Level.PERSON) {
            return new SeriesMoments(0, StatUtils.populationVariance(values), 0);
        }
        List<SeriesMoments.Value> series = new ArrayList<>();
        Set<Site> taken = new HashSet<>();
        for (int k = 0; k < values.length; k++) {
            int occasion = sites.get(k).occasion();
            Site unit = new Site(
                    level == Level.TIME ? 0 : sites.get(k).person(), daily ? schedule.day(occasion) : occasion);
            if (!daily || taken.add(unit)) {
                series.add(new SeriesMoments.Value(unit.person(), unit.occasion(), values[k]));
            }
        }
        return SeriesMoments.of(series);
    }

    /** The formula of normal values with the mean zero. */
    private static String normal(SeriesMoments moments, Level level) {
        List<String> terms = new ArrayList<>();
        if (moments.between() > 0 && level == Level.WITHIN) {
            terms.add("per_participant(normal(0, %s))".formatted(Digits.of(Math.sqrt(moments.between()))));
        }
        if (moments.within() > 0) {
            String sd = Digits.of(Math.sqrt(moments.within()));
            terms.add(
                    moments.autocorrelation() == 0
                            ? "normal(0, " + sd + ")"
                            : sd + " * autoregressive(" + Digits.of(moments.autocorrelation()) + ")");
        }
        return terms.isEmpty() ? "0" : String.join(" + ", terms);
    }
}
