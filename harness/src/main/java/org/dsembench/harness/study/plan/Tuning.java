package org.dsembench.harness.study.plan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.study.Cell;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;

/** Values for one setting of the sampler with some label. Several make a sweep. */
public record Tuning(String label, String setting, List<Double> values) {
    public Tuning {
        values = List.copyOf(values);
    }

    /** The cell with each value in turn. In a sweep the value joins the label, as in {@code mine@steps=4}. */
    Stream<Cell> applyTo(Cell cell, Sampler sampler) {
        return values.stream().map(value -> {
            Map<String, Double> settings = new LinkedHashMap<>(cell.settings());
            settings.put(setting, value);
            try {
                return cell.variant(
                        cell.sampler() + (values.size() > 1 ? "@" + setting + "=" + Numbers.plain(value) : ""),
                        Settings.of(sampler, settings).asMap());
            } catch (IllegalArgumentException e) {
                String hint = cell.settings().containsKey(setting)
                        ? ""
                        : "." + Spelling.hint(setting, cell.settings().keySet());
                throw new InputException("--tune " + label + "." + setting + ": " + e.getMessage() + hint, e);
            }
        });
    }
}
