package org.dsembench.harness.dataset.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Rewrites the records that precede an SPSS file's data, for two things that the library cannot read: an accented
 * letter in a variable's short name, and an encoding given only as a code page, as R's haven gives it. Strings here
 * hold raw bytes, one in each character.
 */
final class SpssDictionary {
    private static final int HEADER_BYTES = 176;
    private static final int LAYOUT_AT = 64;
    static final int ROW_WORDS_AT = 68;
    private static final int NAME_BYTES = 8;
    private static final int DOCUMENT_LINE_BYTES = 80;

    // The types of records.
    private static final int VARIABLE = 2;
    private static final int VALUE_LABELS = 3;
    private static final int LABELLED_VARIABLES = 4;
    private static final int DOCUMENT = 6;
    private static final int EXTENSION = 7;
    private static final int END = 999;

    // The types of extensions.
    private static final int MACHINE = 3;
    private static final int LONG_NAMES = 13;
    private static final int LONG_STRINGS = 14;
    private static final int ENCODING = 20;

    private static final int UTF_8_PAGE = 65001;

    private final ByteBuffer in;
    private final StringBuilder out = new StringBuilder();

    /** The plain short names that stand in for accented ones. */
    private final Map<String, String> renamed = new LinkedHashMap<>();

    /** Each variable record stands for eight bytes of a row. Not every writer states their number in the header. */
    private int rowWords;

    private String longNames = "";
    private String encoding = "";

    private SpssDictionary(byte[] file) {
        in = ByteBuffer.wrap(file).order(file[LAYOUT_AT] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    /** The whole file in its byte order, positioned at its data. A damaged one throws an unchecked exception. */
    static ByteBuffer repaired(byte[] file) {
        return new SpssDictionary(file).rewrite();
    }

    private ByteBuffer rewrite() {
        copy(HEADER_BYTES);
        for (int type = in.getInt(); type != END; type = in.getInt()) {
            if (type == EXTENSION) {
                extension();
            } else {
                put(type);
                record(type);
            }
        }
        // A file from before long names has none, and then the accented short name is the one that the user knows.
        putText(
                LONG_NAMES,
                !longNames.isEmpty()
                        ? longNames
                        : renamed.entrySet().stream()
                                .map(name -> name.getValue() + "=" + name.getKey())
                                .collect(Collectors.joining("\t")));
        putText(ENCODING, !encoding.isEmpty() && Charset.isSupported(encoding) ? encoding : "");
        put(END);
        copy(Integer.BYTES);
        return ByteBuffer.allocate(out.length() + in.remaining())
                .order(in.order())
                .put(out.toString().getBytes(ISO_8859_1))
                .put(in)
                .putInt(ROW_WORDS_AT, rowWords)
                .position(out.length());
    }

    private void record(int type) {
        switch (type) {
            case VARIABLE -> variable();
            case VALUE_LABELS -> {
                for (int labels = copyInt(); labels > 0; labels--) {
                    copy(Double.BYTES);
                    // A byte of length and the text, padded to a multiple of eight.
                    copy((Byte.toUnsignedInt(in.get(in.position())) + 8) / 8 * 8);
                }
            }
            case LABELLED_VARIABLES -> copy(Integer.BYTES * copyInt());
            case DOCUMENT -> copy(DOCUMENT_LINE_BYTES * copyInt());
            default -> throw new IllegalArgumentException("unknown record " + type);
        }
    }

    private void variable() {
        rowWords++;
        copy(Integer.BYTES);
        boolean labelled = copyInt() != 0;
        int missingCodes = Math.abs(copyInt());
        copy(2 * Integer.BYTES);
        String name = take(NAME_BYTES);
        boolean plain = name.chars().allMatch(letter -> letter < 0x80);
        out.append(
                plain
                        ? name
                        : renamed.computeIfAbsent(
                                name.stripTrailing(), unused -> String.format(Locale.ROOT, "@%07d", renamed.size())));
        copy(labelled ? (copyInt() + 3) / 4 * 4 : 0);
        copy(Double.BYTES * missingCodes);
    }

    private void extension() {
        int kind = in.getInt();
        int size = in.getInt();
        int count = in.getInt();
        String body = take(Math.multiplyExact(size, count));
        switch (kind) {
            case LONG_NAMES -> longNames = withPlainKeys(body);
            case LONG_STRINGS -> putText(kind, withPlainKeys(body));
            case ENCODING -> encoding = body.strip();
            default -> {
                put(EXTENSION, kind, size, count);
                out.append(body);
            }
        }
        if (kind == MACHINE && encoding.isEmpty()) {
            int page = in.getInt(in.position() - Integer.BYTES);
            encoding = page == UTF_8_PAGE ? "UTF-8" : "windows-" + page;
        }
    }

    /** Replaces the accented short names in tab-separated pairs such as SHORT=long. */
    private String withPlainKeys(String pairs) {
        return Pattern.compile("(?:^|(?<=\t))[^=\t]+(?==)")
                .matcher(pairs)
                .replaceAll(key -> Matcher.quoteReplacement(
                        renamed.getOrDefault(key.group().stripTrailing(), key.group())));
    }

    private String take(int bytes) {
        String text = new String(in.array(), in.position(), bytes, ISO_8859_1);
        in.position(in.position() + bytes);
        return text;
    }

    private void copy(int bytes) {
        out.append(take(bytes));
    }

    private int copyInt() {
        int value = in.getInt();
        put(value);
        return value;
    }

    private void put(int... values) {
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * values.length).order(in.order());
        bytes.asIntBuffer().put(values);
        out.append(new String(bytes.array(), ISO_8859_1));
    }

    private void putText(int kind, String text) {
        if (!text.isEmpty()) {
            put(EXTENSION, kind, 1, text.length());
            out.append(text);
        }
    }
}
