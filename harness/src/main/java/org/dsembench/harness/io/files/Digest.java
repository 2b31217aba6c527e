package org.dsembench.harness.io.files;

import java.io.IOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.apache.commons.codec.digest.DigestUtils;

/** Short SHA-256 digests, for names, seeds and checksums. */
public final class Digest {
    private Digest() {}

    /** Sixteen hexadecimal digits. */
    public static String of(String text) {
        return finish(DigestUtils.updateDigest(start(), text));
    }

    /** The digest of a file's bytes. */
    public static String of(Path file) throws IOException {
        return finish(DigestUtils.updateDigest(start(), file));
    }

    public static MessageDigest start() {
        return DigestUtils.getSha256Digest();
    }

    public static String finish(MessageDigest digest) {
        return HexFormat.of().formatHex(digest.digest(), 0, 8);
    }
}
