package org.dsembench.harness.io.files;

import java.util.regex.Pattern;

/** Turns users' text into file names. */
public final class FileNames {
    private static final Pattern PLAIN = Pattern.compile("[a-z0-9]([a-z0-9._-]{0,58}[a-z0-9])?");
    private static final Pattern OTHER = Pattern.compile("[^A-Za-z0-9]+");

    private FileNames() {}

    /**
     * A plain lower-case name stays as it is. Any other keeps its letters and digits and gains a digest, so that
     * different texts get different names, also on a disk that ignores case.
     */
    public static String of(String text) {
        if (isPlain(text)) {
            return text;
        }
        String letters = OTHER.matcher(text).replaceAll("_");
        return letters.substring(0, Math.min(40, letters.length())) + "-"
                + Digest.of(text).substring(0, 8);
    }

    /** Whether {@link #of} leaves the text as it is. */
    public static boolean isPlain(String text) {
        return PLAIN.matcher(text).matches();
    }
}
