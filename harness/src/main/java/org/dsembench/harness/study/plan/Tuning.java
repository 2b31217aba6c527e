package org.dsembench.harness.study.plan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.study.Cell;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;

/**
 * Values for one setting of the sampler with some label. Several values make a sweep.
 *
 * @param ending gives the text that a value adds to the label
 */
public record Tuning(String label, String setting, List<Double> values, DoubleFunction<String> ending) {
    public Tuning {
        values = List.copyOf(values);
    }

    /** A tuning as {@code --tune} makes it. In a sweep the value joins the label, as in {@code mine@steps=4}. */
    public static Tuning of(String label, String setting, List<Double> values) {
        return new Tuning(
                label, setting, values, value -> values.size() > 1 ? "@" + setting + "=" + Numbers.plain(value) : "");
    }

    /** A variant of the cell for each combination of the tunings' values. */
    static List<Cell> sweep(Cell cell, List<Tuning> tunings, Sampler sampler) {
        Stream<Cell> cells = Stream.of(cell);
        for (Tuning tuning : tunings) {
            cells = cells.flatMap(variant -> tuning.applyTo(variant, sampler));
        }
        return cells.toList();
    }

    private Stream<Cell> applyTo(Cell cell, Sampler sampler) {
        return values.stream().map(value -> {
            Map<String, Double> settings = new LinkedHashMap<>(cell.settings());
            settings.put(setting, value);
            try {
                Map<String, Double> checked = Settings.of(sampler, settings).asMap();
                // A sweep's members all list the setting, even where it is optional and has its default.
                return cell.variant(cell.sampler() + ending.apply(value), values.size() > 1 ? settings : checked);
            } catch (IllegalArgumentException e) {
                List<String> known =
                        sampler.settings().stream().map(Setting::name).toList();
                String hint = known.contains(setting) ? "" : "." + Spelling.hint(setting, known);
                throw new InputException("--tune " + label + "." + setting + ": " + e.getMessage() + hint, e);
            }
        });
    }
}
