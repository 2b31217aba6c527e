package org.dsembench.harness.catalog.plugin;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;

/**
 * A sampler from one of the user's files.
 *
 * @param name the name under which it is asked for and stored: its own, or a label that the user gave it
 * @param file the jar, or the file that registers a program
 * @param revision a digest of the jar, or of the command and the files that it names. Stored studies hold it, so what
 *     it covers must not change.
 * @param imports a digest of the other files that a program loads
 */
public record AddedSampler(String name, Sampler sampler, Path file, String revision, String imports) {

    /** Throws an {@link InputException} unless the sampler keeps the contract that the harness relies on. */
    public AddedSampler {
        if (name == null || !name.matches("[\\p{L}\\p{N}][\\p{L}\\p{N}._+-]{0,59}")) {
            throw new InputException(
                    file + ": expected a sampler's name or label of up to 60 letters, digits and . _ + -, not "
                            + YamlNode.quote(String.valueOf(name)));
        }
        List<String> settings = sampler.settings().stream().map(Setting::name).toList();
        if (!settings.containsAll(List.of("warmup", "draws"))
                || Set.copyOf(settings).size() < settings.size()) {
            throw new InputException(file + ": " + name + " must declare the settings warmup and draws, and each"
                    + " setting once; it declares " + settings);
        }
        try {
            Settings.of(sampler, Map.of());
        } catch (IllegalArgumentException e) {
            throw new InputException(file + ": a default of " + name + " is invalid: " + e.getMessage(), e);
        }
    }

    /** A sampler under its own name. */
    public AddedSampler(Sampler sampler, Path file, String revision, String imports) {
        this(sampler.name(), sampler, file, revision, imports);
    }

    public AddedSampler labelled(String label) {
        return new AddedSampler(label, sampler, file, revision, imports);
    }

    public boolean isLabelled() {
        return !name.equals(sampler.name());
    }
}
