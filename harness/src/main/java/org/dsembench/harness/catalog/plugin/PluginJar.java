package org.dsembench.harness.catalog.plugin;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.dsembench.harness.io.InputException;
import org.dsembench.samplers.Sampler;

/** Finds the samplers in a jar. Each jar has a class loader of its own, whose parent supplies the library. */
public final class PluginJar {
    private static final String SERVICES = "META-INF/services/" + Sampler.class.getName();

    private PluginJar() {}

    /** Throws an {@link InputException} unless the jar holds at least one sampler and all of them load. */
    public static List<AddedSampler> load(Path jar) {
        if (!Files.isRegularFile(jar)) {
            throw new InputException("--plugin " + jar + (Files.exists(jar) ? " is not a file" : " does not exist")
                    + "; expected a jar");
        }
        try {
            // A private copy, so that building the jar again cannot disturb a running study.
            Path copy = Files.createTempFile("dsembench-plugin", ".jar");
            copy.toFile().deleteOnExit();
            try (OutputStream out = Files.newOutputStream(copy)) {
                Files.copy(jar, out);
            }
            String revision = Revisions.ofJar(copy, "");
            PluginLoader loader = new PluginLoader(copy);
            List<AddedSampler> found = ServiceLoader.load(Sampler.class, loader).stream()
                    .filter(provider -> loader.equals(provider.type().getClassLoader()))
                    .map(provider -> new AddedSampler(loader.timeLoading(provider.type(), provider), jar, revision, ""))
                    .toList();
            if (found.isEmpty()) {
                throw new InputException(jar + " holds no sampler; expected its file " + SERVICES
                        + " to name a class that implements Sampler");
            }
            return found;
        } catch (IOException e) {
            throw new InputException("cannot read " + jar + " as a jar: " + e.getMessage(), e);
        } catch (InputException e) {
            throw e;
        } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
            throw new InputException(jar + ": its sampler does not load: " + explain(e), e);
        }
    }

    /**
     * Loads one sampler from a study's copy of a jar.
     *
     * @param name its name in the study. In a jar of several samplers, that is its own name or ends in it.
     * @param revision the digest that the jar must have
     */
    public static AddedSampler loadCopy(Path jar, String name, String revision) {
        String changed = jar + " has changed since the study stored it. Restore it, or name the jar with --plugin.";
        try {
            if (!Revisions.ofJar(jar, "").equals(revision)) {
                throw new InputException(changed);
            }
        } catch (IOException e) {
            throw new InputException(changed, e);
        }
        List<AddedSampler> found = load(jar);
        return found.stream()
                .filter(added -> found.size() == 1 || ("-" + name).endsWith("-" + added.name()))
                .max(Comparator.comparingInt(added -> added.name().length()))
                .orElseThrow(() -> new InputException(jar + " holds no sampler called " + name))
                .labelled(name);
    }

    private static String explain(Throwable fault) {
        Throwable cause = fault.getCause() == null ? fault : fault.getCause();
        String text = fault.getMessage() + (fault.getCause() == null ? "" : " (" + cause + ")");
        if (cause instanceof UnsupportedClassVersionError) {
            return text + ". Compile it with --release 17.";
        } else if (cause instanceof NoClassDefFoundError || cause instanceof ClassNotFoundException) {
            return text + ". Put the libraries that it needs into the jar.";
        } else if (cause instanceof IncompatibleClassChangeError) {
            return text + ". Compile it against this version of dsembench.";
        }
        return text + ". " + SERVICES + " must name public classes with a public constructor without arguments.";
    }
}
