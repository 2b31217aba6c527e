package org.dsembench.harness.dataset.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.CellRangeAddress;
import org.dhatim.fastexcel.reader.Sheet;
import org.dsembench.harness.io.files.FileBytes;

/**
 * The parts of an .xlsx file, for what the library does not read: merged cells, dates stored as ISO text, and whether
 * the formulas were calculated. Strings here hold raw bytes, one in each character.
 */
final class WorkbookArchive {
    private static final Pattern ISO_DATE_TYPE = Pattern.compile("(<(?:\\w++:)?c\\s(?:[^<>]*\\s)?t=[\"'])d(?=[\"'])");
    private static final Pattern MERGED_RANGE = Pattern.compile("<(?:\\w++:)?mergeCell\\s++ref=[\"']([^\"']++)");
    private static final Pattern RELATIONSHIP = Pattern.compile("<(?:\\w++:)?Relationship\\s[^<>]*+>");
    private static final Pattern TARGET = Pattern.compile("\\sTarget=[\"']([^\"']++)");

    /** Spreadsheets write this element. Libraries that calculate nothing omit it, or ask for a full calculation. */
    private static final Pattern CALCULATED =
            Pattern.compile("<(?:\\w++:)?calcPr(?![^<>]*fullCalcOnLoad=[\"'](?:1|true))");

    private final byte[] bytes;
    private final Map<String, String> partsByName = new HashMap<>();

    /** Each part is measured as it is unpacked, since the size that it states may be false. */
    WorkbookArchive(String name, byte[] bytes, int limit) throws IOException {
        this.bytes = bytes;
        int bytesLeft = limit;
        try (ZipFile zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes))
                .get()) {
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                try (InputStream in = zip.getInputStream(entry)) {
                    byte[] part = in.readNBytes(bytesLeft + 1);
                    bytesLeft -= part.length;
                    if (bytesLeft < 0) {
                        throw FileBytes.unpacksPast(name, limit);
                    }
                    partsByName.put(entry.getName().toLowerCase(Locale.ROOT), new String(part, ISO_8859_1));
                }
            }
        }
    }

    boolean isWorkbook() {
        return !part("xl/[^/]*workbook[^/]*\\.xml").isEmpty();
    }

    boolean hasStyles() {
        return !part(".*styles\\.xml").isEmpty();
    }

    /** Whether a spreadsheet calculated the formulas before it saved the file. */
    boolean wasCalculated() {
        return CALCULATED.matcher(part("xl/[^/]*workbook[^/]*\\.xml")).find();
    }

    List<CellRangeAddress> mergedRanges(Sheet sheet) {
        Pattern id = Pattern.compile("\\sId=[\"']" + Pattern.quote(sheet.getId()) + "[\"']");
        return RELATIONSHIP
                .matcher(part("xl/_rels/[^/]*workbook[^/]*\\.rels"))
                .results()
                .map(MatchResult::group)
                .filter(relationship -> id.matcher(relationship).find())
                .flatMap(relationship -> TARGET.matcher(relationship).results())
                .map(target -> target.group(1).toLowerCase(Locale.ROOT))
                .map(path -> partsByName.getOrDefault(path.startsWith("/") ? path.substring(1) : "xl/" + path, ""))
                .flatMap(xml -> MERGED_RANGE.matcher(xml).results())
                .map(range -> CellRangeAddress.valueOf(range.group(1)))
                .toList();
    }

    /** The whole file, with its ISO dates marked as text. The library refuses their own type. */
    byte[] withDatesAsText() throws IOException {
        if (partsByName.values().stream().noneMatch(xml -> xml.contains("t=\"d\"") || xml.contains("t='d'"))) {
            return bytes;
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(out)) {
            zip.setLevel(Deflater.BEST_SPEED);
            for (Map.Entry<String, String> part : partsByName.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(ISO_DATE_TYPE
                        .matcher(part.getValue())
                        .replaceAll("$1str")
                        .getBytes(ISO_8859_1));
            }
        }
        return out.toByteArray();
    }

    /** The part whose name matches a pattern, or "" if there is none. */
    private String part(String pattern) {
        return partsByName.entrySet().stream()
                .filter(part -> part.getKey().matches(pattern))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("");
    }
}
