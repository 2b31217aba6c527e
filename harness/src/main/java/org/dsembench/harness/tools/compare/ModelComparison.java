package org.dsembench.harness.tools.compare;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.model.descriptor.Scenario;

/** Fits to the same data, ranked by how well they predict a new person. */
public final class ModelComparison {
    /** The standard error of a smaller difference is not to be trusted (Sivula, Magnusson, Matamoros and Vehtari 2020). */
    private static final double MIN_DIFFERENCE = 4;

    /** With fewer people than this, the user is told that the standard errors are rough. */
    private static final int FEW_PEOPLE = 30;

    /** The best comes first. */
    private final List<FitPrediction> ranked;

    private final List<String> notes;

    ModelComparison(List<FitPrediction> fits, List<String> notes) {
        ranked = fits.stream()
                .sorted(Comparator.comparingDouble(FitPrediction::elpd).reversed())
                .toList();
        this.notes = notes;
    }

    /**
     * Compares the fits in some folders, and stores each one's likelihood there if it is new.
     *
     * @throws InputException before any long work, if a fit cannot be compared or if their data differ
     */
    public static ModelComparison of(List<Path> folders) {
        List<ComparableFit> fits = folders.stream().map(ComparableFit::open).toList();
        ObservedResponses first = new ObservedResponses(fits.get(0));
        fits.stream().skip(1).map(ObservedResponses::new).forEach(first::requireSameAs);
        return new ModelComparison(
                fits.stream().map(fit -> FitPrediction.of(fit, first.people())).toList(), notesOn(fits));
    }

    /** Notes on differences between the models that count towards the result, but are easily overlooked. */
    private static List<String> notesOn(List<ComparableFit> fits) {
        List<String> notes = new ArrayList<>();
        if (differ(fits, scenario -> scenario.model().givenCovariates())) {
            notes.add("The fits have different known covariates. One that was computed from the responses, such as a"
                    + " person's mean, gives its fit an unfair advantage.");
        }
        if (differ(fits, scenario -> scenario.modelledCovariates().names())) {
            notes.add("The responses are predicted given the whole series of a modelled covariate. It also helps if it"
                    + " depends on the responses, so a gain does not show that it affects them.");
        }
        if (differ(fits, scenario -> scenario.model().variables().stream().anyMatch(v -> v.initial() != null))) {
            notes.add("Only some fits state their start under 'initial'. First responses are predicted too, so a wide"
                    + " start lowers the elpd.");
        }
        return notes;
    }

    private static boolean differ(List<ComparableFit> fits, Function<Scenario, Object> feature) {
        return fits.stream()
                        .map(fit -> feature.apply(fit.likelihood().scenario()))
                        .distinct()
                        .count()
                > 1;
    }

    /** A row per fit, from the best to the worst, with the differences from the best. */
    public Table table() {
        Table table = new Table(
                "fit",
                "elpd",
                "se",
                "elpd_diff",
                "se_diff",
                "mcse",
                "max_pareto_k",
                "high_pareto_k",
                "reliable",
                "sampler");
        for (FitPrediction fit : ranked) {
            double[] differences = differencesFromBest(fit, person -> true);
            table.add(
                    fit.fit(),
                    TableCell.number(fit.elpd(), 1),
                    TableCell.number(errorOfSum(fit.scores().logDensities()), 1),
                    TableCell.number(Arrays.stream(differences).sum(), 1),
                    TableCell.number(errorOfSum(differences), 1),
                    TableCell.number(fit.scores().monteCarloError(), 2),
                    TableCell.number(StatUtils.max(fit.scores().paretoKs()), 2),
                    fit.peopleWithHighK().size(),
                    fit.unreliability().isEmpty(),
                    fit.sampler());
        }
        return table;
    }

    public List<String> notes() {
        return notes;
    }

    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        ranked.forEach(fit -> warnings.addAll(fit.warnings()));
        int people = ranked.get(0).people().size();
        if (people < FEW_PEOPLE) {
            warnings.add("With only " + people + " people, the standard errors are rough, and often too small.");
        }
        return warnings;
    }

    /** What can be concluded, in plain sentences. */
    public String conclusion() {
        String faults =
                ranked.stream().flatMap(fit -> fit.unreliability().stream()).collect(Collectors.joining(" "));
        if (!faults.isEmpty()) {
            return "Nothing can be concluded. " + faults;
        } else if (ranked.size() == 1) {
            return "An elpd means little by itself. Give a second fit to the same data to compare it with.";
        }
        Map<Boolean, List<String>> byClearLoss = ranked.stream()
                .skip(1)
                .collect(Collectors.partitioningBy(
                        this::isClearlyWorse, Collectors.mapping(FitPrediction::fit, Collectors.toList())));
        String best = ranked.get(0).fit();
        String worse = String.join(" and ", byClearLoss.getOrDefault(true, List.of()));
        String tied = String.join(" or ", byClearLoss.getOrDefault(false, List.of()));
        return ((worse.isEmpty() ? "" : best + " predicts a new person better than " + worse + ". ")
                        + (tied.isEmpty()
                                ? ""
                                : "These data do not show whether " + best + " or " + tied
                                        + " predicts a new person better."))
                .strip();
    }

    /** Whether a fit is worse than the best at the 5% level, both with and without the people whose Pareto k is high. */
    private boolean isClearlyWorse(FitPrediction fit) {
        FitPrediction best = ranked.get(0);
        double monteCarloError =
                Math.hypot(fit.scores().monteCarloError(), best.scores().monteCarloError());
        return isClearLoss(differencesFromBest(fit, person -> true), monteCarloError)
                && isClearLoss(
                        differencesFromBest(fit, person -> !fit.hasHighK(person) && !best.hasHighK(person)),
                        monteCarloError);
    }

    private static boolean isClearLoss(double[] differences, double monteCarloError) {
        if (differences.length < 2) {
            return false;
        }
        double quantile = new TDistribution(differences.length - 1).inverseCumulativeProbability(0.975);
        return -Arrays.stream(differences).sum()
                > Math.max(MIN_DIFFERENCE, quantile * Math.hypot(errorOfSum(differences), monteCarloError));
    }

    private double[] differencesFromBest(FitPrediction fit, IntPredicate people) {
        double[] own = fit.scores().logDensities();
        double[] best = ranked.get(0).scores().logDensities();
        return IntStream.range(0, own.length)
                .filter(people)
                .mapToDouble(person -> own[person] - best[person])
                .toArray();
    }

    /** The standard error of a sum over people, who are a sample from their population. */
    private static double errorOfSum(double[] values) {
        return Math.sqrt(values.length * StatUtils.variance(values));
    }
}
