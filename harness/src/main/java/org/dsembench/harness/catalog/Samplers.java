package org.dsembench.harness.catalog;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.plugin.AddedSampler;
import org.dsembench.harness.catalog.plugin.Revisions;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.Digest;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.model.Model;
import org.jspecify.annotations.Nullable;

/** The samplers that can be asked for, each under its own name or under the label that the user gave it. */
public final class Samplers {
    private final Map<String, Sampler> byName = new LinkedHashMap<>();

    private final Map<String, String> addedRevisions = new HashMap<>();
    private @Nullable String libraryRevision;

    /** Throws an {@link InputException} if two samplers have the same name. */
    public Samplers(List<Sampler> samplers) {
        samplers.forEach(sampler -> add(sampler.name(), sampler));
    }

    /** The samplers that {@link ServiceLoader} finds on the program's own class path. */
    public static Samplers installed() {
        return new Samplers(ServiceLoader.load(Sampler.class, Samplers.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get)
                .toList());
    }

    /** These samplers and more. */
    public Samplers with(List<? extends Sampler> more) {
        Samplers all = new Samplers(List.of());
        all.byName.putAll(byName);
        all.addedRevisions.putAll(addedRevisions);
        more.forEach(sampler -> all.add(sampler.name(), sampler));
        return all;
    }

    /** These samplers and one of the user's. */
    public Samplers with(AddedSampler added) {
        Samplers all = with(List.of());
        all.add(added.name(), added.sampler());
        all.addedRevisions.put(added.name(), added.revision() + added.imports());
        return all;
    }

    private void add(String name, Sampler sampler) {
        if (byName.putIfAbsent(name, sampler) != null) {
            throw new InputException("two samplers are called '" + name + "'; rename one");
        }
    }

    /** A digest of all the code behind a sampler: the library's, and its own if it is not in the library. */
    public synchronized String revision(String name) {
        if (libraryRevision == null) {
            libraryRevision = Revisions.ofLibrary();
        }
        String ownRevision = byName.get(name) instanceof Counterpart peer ? peer.revision() : addedRevisions.get(name);
        return ownRevision == null ? libraryRevision : Digest.of(libraryRevision + ownRevision);
    }

    public List<String> names() {
        return List.copyOf(byName.keySet());
    }

    public Optional<Sampler> find(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    /** Throws an {@link InputException} with the nearest spelling if there is no such sampler. */
    public Sampler get(String name) {
        return find(name).orElseThrow(() -> new InputException(unknown(name, List.of())));
    }

    /** Why a sampler cannot fit a model, if it cannot. Where the responses are the cause, it names those that can. */
    public Optional<String> refusal(Sampler sampler, Model model) {
        if (!model.hasLimitedResponses() || sampler.takesLimitedResponses()) {
            return sampler.refusal(model);
        }
        return Optional.of("it takes no ordinal, binary or censored responses; these samplers do: "
                + names().stream()
                        .filter(name -> get(name).takesLimitedResponses()
                                && get(name).refusal(model).isEmpty())
                        .collect(Collectors.joining(", ")));
    }

    /**
     * The error message for an unknown name. It lists the samplers and the descriptor's labels, which are valid too.
     */
    public String unknown(String name, List<String> labels) {
        List<String> valid = Stream.concat(labels.stream(), byName.keySet().stream())
                .distinct()
                .toList();
        return "unknown sampler '" + name + "'; expected one of " + String.join(", ", valid) + "."
                + Spelling.hint(name, valid);
    }
}
