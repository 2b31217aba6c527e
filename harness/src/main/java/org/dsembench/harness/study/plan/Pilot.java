package org.dsembench.harness.study.plan;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.Role;

/**
 * The paper's pilots (Online Resource 1), for any experiment: each NUTS sampler at every target acceptance and tree
 * depth, and each other sampler without burn-in, so that its traces show how much it needs.
 */
public final class Pilot {
    private static final String ENDING = "-pilot";
    private static final List<Double> ACCEPTANCES = List.of(0.8, 0.95, 0.99);
    private static final List<Double> DEPTHS = List.of(10.0, 15.0);
    private static final int REPLICATES = 10;
    private static final int NUTS_DRAWS = 2000;
    private static final int OTHER_DRAWS = 10_000;
    private static final double QUICK_SCALE = 0.1;

    private Pilot() {}

    /** The experiment under the pilot's name, which gives it datasets other than the study's. */
    public static Experiment of(Experiment experiment) {
        return Experiment.parse(experiment.name() + ENDING, experiment.file(), experiment.source());
    }

    /** Whether a cell has the two settings that a pilot varies. */
    public static boolean isTuned(Cell cell) {
        return cell.settings().keySet().containsAll(List.of("adapt_delta", "max_treedepth"));
    }

    /** The plan with the pilot's cells in place of the study's. What the command line gave still holds. */
    public static Plan replan(Plan plan, Request request) {
        return new Plan(
                plan.experiment(),
                "Pilot: " + plan.title(),
                plan.descriptor(),
                plan.definitions(),
                plan.seed(),
                plan.quick(),
                plan.scale(),
                plan.commands(),
                plan.cells().stream().flatMap(cell -> variants(cell, request)).toList(),
                true,
                plan.replaced(),
                plan.files());
    }

    private static Stream<Cell> variants(Cell cell, Request request) {
        int replicates = request.replicates() == null ? Math.min(REPLICATES, cell.replicates()) : cell.replicates();
        if (cell.role() != Role.COMPARED) {
            return Stream.of(cell.withReplicates(replicates));
        }
        Map<String, Double> settings = new LinkedHashMap<>(cell.settings());
        if (request.overrides().draws() == null) {
            double draws = (isTuned(cell) ? NUTS_DRAWS : OTHER_DRAWS) * (request.quick() ? QUICK_SCALE : 1)
                    + settings.getOrDefault("burnin", 0.0);
            settings.put(
                    "draws", Math.max(1, Math.rint(draws * request.overrides().scale())));
        }
        settings.replace("burnin", 0.0);

        if (!isTuned(cell)) {
            return Stream.of(variant(cell, ENDING, settings, replicates));
        }
        List<Cell> cells = new ArrayList<>();
        for (double acceptance : ACCEPTANCES) {
            for (double depth : DEPTHS) {
                settings.putAll(Map.of("adapt_delta", acceptance, "max_treedepth", depth));
                cells.add(variant(
                        cell, String.format(Locale.ROOT, "-%.2f-%.0f", acceptance, depth), settings, replicates));
            }
        }
        return cells.stream();
    }

    private static Cell variant(Cell cell, String ending, Map<String, Double> settings, int replicates) {
        return cell.variant(cell.sampler() + ending, settings).withReplicates(replicates);
    }
}
