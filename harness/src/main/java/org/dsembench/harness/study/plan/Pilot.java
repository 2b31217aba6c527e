package org.dsembench.harness.study.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.Cell;

/**
 * The paper's pilots (Online Resource 1) as a preset sweep: each NUTS sampler at every target acceptance and tree
 * depth, and each other sampler without burn-in, so that its traces show how much it needs.
 */
public final class Pilot {
    /** The most replicates, unless the command line gives a number. */
    static final int REPLICATES = 10;

    private static final String ENDING = "-pilot";
    private static final String ACCEPTANCE = "adapt_delta";
    private static final String DEPTH = "max_treedepth";
    private static final List<Double> ACCEPTANCES = List.of(0.8, 0.95, 0.99);
    private static final List<Double> DEPTHS = List.of(10.0, 15.0);
    private static final int NUTS_DRAWS = 2000;
    private static final int OTHER_DRAWS = 10_000;
    private static final double QUICK_SCALE = 0.1;

    private Pilot() {}

    /** The experiment under the pilot's name, which gives it datasets other than the study's. */
    static Experiment of(Experiment experiment) {
        return Experiment.parse(experiment.name() + ENDING, experiment.file(), experiment.source());
    }

    /** Whether a cell has the two settings that a pilot varies. */
    public static boolean isTuned(Cell cell) {
        return cell.settings().keySet().containsAll(List.of(ACCEPTANCE, DEPTH));
    }

    /** The pilot's tunings of a cell, and then the user's. Where both give a setting, the user's values hold. */
    static List<Tuning> tunings(Cell cell, Overrides overrides, boolean quick) {
        String label = cell.sampler();
        List<Tuning> own = new ArrayList<>(overrides.tuningsOf(label));

        double usualDraws = (isTuned(cell) ? NUTS_DRAWS : OTHER_DRAWS) * (quick ? QUICK_SCALE : 1);
        double draws = overrides.draws() != null
                ? cell.draws()
                : Math.max(1, Math.rint((usualDraws + cell.setting("burnin")) * overrides.scale()));
        List<Tuning> tunings = new ArrayList<>();
        tunings.add(new Tuning(label, "draws", List.of(draws), value -> isTuned(cell) ? "" : ENDING));
        if (cell.settings().containsKey("burnin")) {
            tunings.add(Tuning.of(label, "burnin", List.of(0.0)));
        }
        if (isTuned(cell)) {
            tunings.add(
                    new Tuning(label, ACCEPTANCE, takeValues(own, ACCEPTANCE, ACCEPTANCES), Pilot::acceptanceEnding));
            tunings.add(new Tuning(label, DEPTH, takeValues(own, DEPTH, DEPTHS), depth -> "-" + Numbers.plain(depth)));
        }
        tunings.addAll(own);
        return tunings;
    }

    /** Removes the user's tuning of a setting from the list and returns its values, or else returns the preset. */
    private static List<Double> takeValues(List<Tuning> own, String setting, List<Double> preset) {
        Optional<Tuning> given =
                own.stream().filter(tuning -> tuning.setting().equals(setting)).findFirst();
        given.ifPresent(own::remove);
        return given.map(Tuning::values).orElse(preset);
    }

    /** Has at least two decimals, as in the paper. */
    private static String acceptanceEnding(double acceptance) {
        String rounded = Numbers.fixed(acceptance, 2);
        return "-" + (Double.parseDouble(rounded) == acceptance ? rounded : Numbers.plain(acceptance));
    }
}
