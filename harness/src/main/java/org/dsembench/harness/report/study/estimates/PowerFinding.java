package org.dsembench.harness.report.study.estimates;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.recovery.Performance;
import org.dsembench.harness.analysis.recovery.StudyEstimates;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.PowerParameters;
import org.dsembench.harness.report.page.PageConventions;

/** Which N and T give enough power for the effect that a study is about, and how sure that advice is. */
record PowerFinding(StudyEstimates estimates) {
    /** The power that studies are usually planned for. */
    static final double ENOUGH_POWER = 0.8;

    /** The most combinations of the factors besides N and T that get advice of their own. */
    private static final int MAX_ADVISED = 4;

    private static final int MAX_LISTED = 8;

    /** Orders designs by their number of observations, and equally large ones with the most powerful first. */
    private static final Comparator<Performance> BY_SIZE = Comparator.comparingDouble(PowerFinding::observations)
            .thenComparingDouble(performance -> -performance.power().value());

    List<String> sentences() {
        return estimates.focal().isEmpty()
                ? choice()
                : estimates.focal().stream()
                        .flatMap(name -> about(name).stream())
                        .toList();
    }

    /** Asks for the effect of interest, if the study has any that could be tested. */
    private List<String> choice() {
        List<String> testable = estimates.testable();
        List<String> varied =
                estimates.varied().stream().filter(testable::contains).toList();
        return testable.isEmpty()
                ? List.of()
                : List.of(("For advice on the sample size, name the effect of interest with 'report --parameter NAME',"
                                + " or as '%s' in the descriptor. %s %s.")
                        .formatted(
                                PowerParameters.KEY,
                                varied.isEmpty() ? "This study gives the power for" : "The design varies",
                                ShortList.of(varied.isEmpty() ? testable : varied, MAX_LISTED, ", ")));
    }

    private List<String> about(String name) {
        List<Performance> all = estimates.byName().getOrDefault(name, List.of());
        List<Performance> tested = all.stream()
                .filter(performance ->
                        !Double.isNaN(estimates.power(performance).value()))
                .toList();
        if (tested.isEmpty()) {
            return List.of(precision(name, all));
        }
        Map<String, List<Performance>> effects = tested.stream()
                .filter(performance -> performance.truth() != 0)
                .sorted(BY_SIZE)
                .collect(Collectors.groupingBy(this::setting, LinkedHashMap::new, Collectors.toList()));
        List<String> sentences = new ArrayList<>();
        tested.stream()
                .map(this::setting)
                .distinct()
                .filter(effects::containsKey)
                .limit(MAX_ADVISED)
                .forEach(setting -> sentences.addAll(advice(name + setting, effects.getOrDefault(setting, List.of()))));
        if (effects.size() > MAX_ADVISED) {
            sentences.add("The table gives its power under the design's other conditions.");
        }
        NumberSample errors = new NumberSample(tested.stream()
                .filter(performance -> performance.truth() == 0)
                .flatMapToDouble(
                        performance -> performance.runs().stream().mapToDouble(run -> 1 - performance.covers(run, 0))));
        if (errors.size() > 0) {
            sentences.add("Where %s is truly 0, its interval excludes 0 in %s of %s."
                    .formatted(
                            name,
                            EstimateFinding.percent(errors.mean()),
                            PageConventions.counted(errors.size(), "run")));
        }
        if (effects.isEmpty()) {
            sentences.add("That is a rate of type I errors. For a power, give " + name + " a 'truth' other than 0.");
        }
        return sentences;
    }

    /** What can be said of a quantity whose interval never holds zero. */
    private static String precision(String name, List<Performance> all) {
        List<Performance> byWidth = all.stream()
                .filter(performance -> !Double.isNaN(performance.width().value()))
                .sorted(Comparator.comparingDouble(
                        performance -> performance.width().value()))
                .toList();
        if (byWidth.isEmpty()) {
            return "No finished run has a 95% interval for " + name + ", so its power is unknown.";
        }
        return ("%1$s cannot lie on both sides of 0, so it has no power, and no design is advised. Its 95%% interval"
                        + " is %2$s. To test it against a bound, put a difference such as '%1$s - 0.1' under 'derived',"
                        + " and name that.")
                .formatted(
                        name,
                        List.of(byWidth.get(byWidth.size() - 1), byWidth.get(0)).stream()
                                .distinct()
                                .map(performance -> Numbers.rounded(
                                                performance.width().value())
                                        + " wide at " + performance.cell().condition())
                                .collect(Collectors.joining(", and ")));
    }

    /** @param designs the cells that differ only in N and T, smallest first */
    private static List<String> advice(String effect, List<Performance> designs) {
        if (designs.size() == 1) {
            return List.of("For %s, the only design is %s.".formatted(effect, withPower(designs.get(0))));
        }
        List<String> sentences = new ArrayList<>();
        Optional<Performance> enough = designs.stream()
                .filter(design -> design.power().value() >= ENOUGH_POWER)
                .findFirst();
        if (enough.isEmpty()) {
            Performance best = designs.stream()
                    .max(Comparator.comparingDouble(design -> design.power().value()))
                    .orElseThrow();
            sentences.add("For %s, no design reached 80%% power. The best is %s.".formatted(effect, withPower(best)));
            return sentences;
        }
        Performance advised = enough.get();
        sentences.add(
                "For %s, the smallest design with at least 80%% power is %s.".formatted(effect, withPower(advised)));
        if (!isSurelyEnough(advised)) {
            sentences.add(designs.stream()
                    .filter(PowerFinding::isSurelyEnough)
                    .findFirst()
                    .map(sure -> "The smallest that is clearly above 80% is " + size(sure) + ".")
                    .orElse("With so few replicates, no design is clearly above 80%."));
        }
        List<String> undecided = designs.stream()
                .filter(design -> observations(design) < observations(advised)
                        && design.range(design.power()).high() >= ENOUGH_POWER)
                .map(PowerFinding::size)
                .toList();
        if (!undecided.isEmpty()) {
            sentences.add("More replicates may show that a smaller design is enough: "
                    + ShortList.of(undecided, MAX_ADVISED, "; ") + ".");
        } else if (advised.equals(designs.get(0))) {
            sentences.add("No smaller design was tried.");
        }
        return sentences;
    }

    private static boolean isSurelyEnough(Performance design) {
        return design.range(design.power()).low() >= ENOUGH_POWER;
    }

    private static String withPower(Performance design) {
        Performance.ShareRange range = design.range(design.power());
        return "%s, with a power of %s (95%% Monte Carlo interval %s to %s)"
                .formatted(
                        size(design),
                        EstimateFinding.percent(design.power().value()),
                        EstimateFinding.percent(range.low()),
                        EstimateFinding.percent(range.high()));
    }

    /** The true value, and whatever else besides N and T differs between the experiment's cells. */
    private String setting(Performance performance) {
        EstimateFigures figures = new EstimateFigures(estimates);
        String others = figures.label(
                performance.cell(),
                estimates.varyingFactors().stream()
                        .filter(factor -> !factor.equals("N") && !factor.equals("T"))
                        .toList());
        return (Double.isNaN(performance.truth()) ? "" : " = " + Numbers.rounded(performance.truth()))
                + (others.isEmpty() ? "" : " (" + others + ")");
    }

    private static String size(Performance design) {
        Condition condition = design.cell().condition();
        return "N=" + condition.participants() + ", T=" + condition.occasions();
    }

    private static double observations(Performance design) {
        return design.cell().condition().value("N") * design.cell().condition().value("T");
    }
}
