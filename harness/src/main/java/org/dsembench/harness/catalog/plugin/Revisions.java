package org.dsembench.harness.catalog.plugin;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.apache.commons.codec.digest.DigestUtils;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.files.Digest;
import org.dsembench.samplers.Sampler;

/** Digests of code, which tell whether stored runs were made by the sampler that is at hand. */
public final class Revisions {
    private Revisions() {}

    /** The digest of some words and of the contents of some files. */
    public static String of(List<String> words, List<Path> files) {
        MessageDigest digest = Digest.start();
        digest.update(String.join("\0", words).getBytes(StandardCharsets.UTF_8));
        for (Path file : files) {
            try {
                DigestUtils.updateDigest(digest, file);
            } catch (IOException e) {
                throw AtomicFile.refused("read", file, e);
            }
        }
        return Digest.finish(digest);
    }

    /** The digest of the sampler library, which every plug-in uses too. */
    public static String ofLibrary() {
        try {
            Path source = Path.of(Sampler.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            if (Files.isRegularFile(source)) {
                return ofJar(source, Sampler.class.getPackageName().replace('.', '/'));
            }
            try (Stream<Path> all = Files.walk(source)) {
                return of(List.of(), all.filter(Files::isRegularFile).sorted().toList());
            }
        } catch (IOException | URISyntaxException e) {
            throw new IllegalStateException("cannot read the program's own code", e);
        }
    }

    /**
     * The digest of a jar's entries under a prefix. Dates and the build's own notes do not count, so a rebuild changes
     * nothing.
     */
    static String ofJar(Path jar, String prefix) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            return Digest.of(zip.stream()
                    .filter(entry -> !entry.isDirectory() && entry.getName().startsWith(prefix))
                    .filter(entry -> !entry.getName().matches("META-INF/(MANIFEST\\.MF|maven/.*)"))
                    .map(entry -> entry.getName() + " " + entry.getSize() + " " + entry.getCrc())
                    .sorted()
                    .collect(Collectors.joining("\n")));
        }
    }
}
