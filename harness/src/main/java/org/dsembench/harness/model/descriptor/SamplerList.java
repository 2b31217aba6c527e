package org.dsembench.harness.model.descriptor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.samplers.BuiltInSamplers;

/** Reads {@code samplers}, and what {@code quick} changes in it. */
final class SamplerList {

    private static final List<String> SCALED_SETTINGS = List.of("draws", "burnin");
    private static final double QUICK_SCALE = 0.1;
    private static final int MAXIMUM_SAMPLERS = 100;
    private static final int MINIMUM_SCALED = 100;

    private SamplerList() {}

    static List<SamplerEntry> read(YamlNode.Section root, Scope scope, boolean quick) {
        List<YamlNode.Entry> listed = entries(root);
        if (listed.size() > MAXIMUM_SAMPLERS) {
            throw listed.get(MAXIMUM_SAMPLERS)
                    .key()
                    .place()
                    .error("the descriptor lists %s samplers; the limit is %s"
                            .formatted(listed.size(), MAXIMUM_SAMPLERS));
        }
        List<SamplerEntry> samplers = new ArrayList<>();
        listed.forEach(entry -> samplers.add(update(entry, named(entry.key()), scope)));
        if (samplers.isEmpty()) {
            BuiltInSamplers.fromThePaper().forEach(name -> samplers.add(SamplerEntry.unlisted(name)));
        }
        if (quick) {
            shorten(samplers, root.child("quick"), scope);
        }
        return List.copyOf(samplers);
    }

    static double quickScale(YamlNode.Section quick, Scope scope) {
        double scale = quick.get("scale").map(scope::number).orElse(QUICK_SCALE);
        if (scale <= 0) {
            throw quick.get("scale").orElseThrow().place().error("the scale must be positive");
        }
        return scale;
    }

    static double scaled(double iterations, double scale) {
        return Math.max(Math.min(iterations, MINIMUM_SCALED), Math.rint(iterations * scale));
    }

    private static void shorten(List<SamplerEntry> samplers, YamlNode.Section quick, Scope scope) {
        double scale = quickScale(quick, scope);
        samplers.replaceAll(entry -> {
            Map<String, Double> settings = new LinkedHashMap<>(entry.settings());
            SCALED_SETTINGS.forEach(name -> settings.computeIfPresent(name, (key, full) -> scaled(full, scale)));
            return new SamplerEntry(
                    entry.label(), entry.sampler(), settings, entry.ownStart(), entry.line(), entry.settingLines());
        });
        List<String> labels = samplers.stream().map(SamplerEntry::label).toList();
        for (YamlNode.Entry entry : entries(quick)) {
            String label = entry.key().value();
            int index = labels.indexOf(label);
            if (index < 0) {
                throw entry.key()
                        .place()
                        .error(YamlNode.quote(label) + " is not under 'samplers'." + Spelling.hint(label, labels));
            }
            samplers.set(index, update(entry, samplers.get(index), scope));
        }
    }

    /** The entries under {@code samplers}, which may be a map of settings by label or a plain list of names. */
    private static List<YamlNode.Entry> entries(YamlNode.Section parent) {
        Map<String, YamlNode.Entry> entries = new LinkedHashMap<>();
        for (YamlNode item : parent.list("samplers")) {
            List<YamlNode.Entry> some = item instanceof YamlNode.Text name
                    ? List.of(new YamlNode.Entry(name, new YamlNode.Text(name.place(), "")))
                    : item.section().entries();
            for (YamlNode.Entry entry : some) {
                if (entry.key().value().isEmpty()) {
                    throw entry.key().place().error("expected the name of a sampler");
                } else if (entries.put(entry.key().value(), entry) != null) {
                    throw entry.key().place().error(YamlNode.quote(entry.key().value()) + " is listed twice");
                }
            }
        }
        return List.copyOf(entries.values());
    }

    private static SamplerEntry named(YamlNode.Text label) {
        return new SamplerEntry(
                label.value(), label.value(), Map.of(), false, label.place().line(), Map.of());
    }

    private static SamplerEntry update(YamlNode.Entry entry, SamplerEntry before, Scope scope) {
        String sampler = before.sampler();
        boolean ownStart = before.ownStart();
        Map<String, Double> settings = new LinkedHashMap<>(before.settings());
        Map<String, Integer> lines = new HashMap<>(before.settingLines());
        for (YamlNode.Entry setting : entry.value().section().entries()) {
            String key = setting.key().value();
            YamlNode value = setting.value();
            if (key.equals("sampler")) {
                sampler = value.text();
            } else if (key.equals("start")) {
                ownStart = value.text().equals("own");
                if (!ownStart && !value.text().equals("descriptor")) {
                    throw value.place()
                            .error("expected the start 'own' or 'descriptor', not " + YamlNode.quote(value.text()));
                }
            } else if (value.text().isEmpty()) {
                throw setting.key()
                        .place()
                        .error("expected 'setting: number', not " + YamlNode.quote(key)
                                + " alone. A colon needs a blank"
                                + " after it, and a number has a decimal point and no other marks");
            } else {
                settings.put(key, scope.number(value));
                lines.put(key, setting.key().place().line());
            }
        }
        return new SamplerEntry(before.label(), sampler, settings, ownStart, before.line(), lines);
    }
}
