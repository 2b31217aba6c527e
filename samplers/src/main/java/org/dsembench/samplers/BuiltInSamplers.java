package org.dsembench.samplers;

import java.security.CodeSource;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.dsembench.samplers.Sampler.Trait;

/**
 * The names of this library's own samplers, chosen by what each says of itself. No plug-in is among them, whatever it
 * claims, and none may take one of their names. So a stored run's algorithm tells whether the run can be trusted, even
 * when the plug-in that made it is no longer at hand.
 */
public final class BuiltInSamplers {
    private static final List<Sampler> ALL = ServiceLoader.load(Sampler.class, Sampler.class.getClassLoader()).stream()
            .filter(provider -> Objects.equals(source(provider.type()), source(Sampler.class)))
            .map(ServiceLoader.Provider::get)
            .toList();

    private BuiltInSamplers() {}

    /** All of them, in the order of the library's service file. */
    public static List<String> names() {
        return ALL.stream().map(Sampler::name).toList();
    }

    /** The three that the paper compares. A descriptor that lists no samplers runs these. */
    public static List<String> fromThePaper() {
        return having(Trait.FROM_THE_PAPER).toList();
    }

    /** The sampler that fits a user's data unless another is named, and that makes reference posteriors. */
    public static String recommended() {
        return having(Trait.RECOMMENDED).findFirst().orElseThrow();
    }

    /**
     * The exact samplers, by which others may be judged, with the most trusted first. The marginal ones lead, because
     * a sampler that moves the latent states can miss a thin tail of the posterior and still seem to have converged.
     */
    public static List<String> trusted() {
        return ALL.stream()
                .filter(sampler -> !sampler.approximate())
                .sorted(Comparator.comparing(sampler -> !sampler.traits().contains(Trait.MARGINAL)))
                .map(Sampler::name)
                .toList();
    }

    /** The sampler that confirms a reference posterior, and that a sampler under check must agree with. */
    public static String mostTrusted() {
        return trusted().get(0);
    }

    private static Stream<String> having(Trait trait) {
        return ALL.stream().filter(sampler -> sampler.traits().contains(trait)).map(Sampler::name);
    }

    private static CodeSource source(Class<?> type) {
        return type.getProtectionDomain().getCodeSource();
    }
}
