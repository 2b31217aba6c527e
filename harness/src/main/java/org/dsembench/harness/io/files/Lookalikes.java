package org.dsembench.harness.io.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Recognises output by its contents, where no {@link Ledger} lists it: that of version 0.1.0, or a copy. */
public final class Lookalikes {
    private static final String PAGE = "report.html";
    private static final Pattern PAGE_HEAD = Pattern.compile(
            "<!DOCTYPE html>.{0,200}<link rel=\"icon\" href=\"data:,\">\\s*<title>[^<]*</title>\\s*<style>",
            Pattern.DOTALL);
    private static final Pattern LINK = Pattern.compile("<a href=\"((?:figures|tables)/[a-z0-9_-]+\\.[a-z]+)\"");
    private static final String KEY = "experiment,N,T,K,p,(.*,)?replicate,sampler,";
    private static final Map<String, String> HEADERS = Map.of(
            "runs.csv", KEY + "status,chains,draws,wall_seconds,.*,quick(,.*)?",
            "parameters.csv", KEY + "variable,truth,mean,sd,.*,quick(,.*)?");

    private Lookalikes() {}

    /** The names of a report's files: the two tables of runs, the page, and the figures and tables that it links to. */
    public static Set<String> ofReport(Path folder) {
        Set<String> names = new HashSet<>();
        HEADERS.forEach((name, header) -> {
            if (hasHeader(folder.resolve(name), header)) {
                names.add(name);
            }
        });
        String page = start(folder.resolve(PAGE), Integer.MAX_VALUE);
        if (PAGE_HEAD.matcher(page).lookingAt()) {
            names.add(PAGE);
            LINK.matcher(page).results().forEach(link -> names.add(link.group(1)));
        }
        return names;
    }

    /** Whether a file has just the columns that {@code diagnose} had in version 0.1.0. */
    public static boolean isSummary(Path file) {
        return hasHeader(file, "variable,mean,sd,q5,q95,mcse_mean,rhat,ess_bulk,ess_tail");
    }

    private static boolean hasHeader(Path file, String regex) {
        return Pattern.compile(regex + "\n").matcher(start(file, 10_000)).lookingAt();
    }

    /** Empty for a file that is absent or cannot be read, which is then nobody's. */
    private static String start(Path file, int bytes) {
        if (!Files.isRegularFile(file)) {
            return "";
        }
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(bytes), StandardCharsets.ISO_8859_1);
        } catch (IOException unreadable) {
            return "";
        }
    }
}
