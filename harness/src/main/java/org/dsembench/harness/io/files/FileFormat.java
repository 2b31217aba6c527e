package org.dsembench.harness.io.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import org.dsembench.harness.io.InputException;

/** The formats that get mistaken for plain text, known by their first bytes and not by a file's name. */
public enum FileFormat {
    GZIP("\\x1f\\x8b", "a gzip archive", "Unpack it."),
    ZIP("PK\\x03\\x04", "a spreadsheet or a zip archive", "Unpack it, or save it as .xlsx or CSV."),
    SPSS("\\$FL2", "an SPSS file", "Export it as CSV."),
    PACKED_SPSS("\\$FL3", "a compressed SPSS file (.zsav)", "Save it as .sav or CSV."),
    OLD_EXCEL(
            "\\xd0\\xcf\\x11\\xe0",
            "an Excel workbook that is old (.xls) or has a password",
            "Save it as .xlsx or CSV."),
    // Up to Stata 12 a file opens with its format's number, its byte order and a one.
    STATA("<stata_dta>|[\\x66-\\x73][\\x01\\x02]\\x01", "a Stata file", "Export it as CSV, with 'export delimited'."),
    R(
            "RD[ABX][23]\\n|[BX]\\n[\\x00-\\x03]{4}|A\\n[23]\\n\\d{6}\\n",
            "an R data file (.rda or .rds)", "Export it as CSV, with write.csv."),
    XZ_OR_BZIP2(
            "\\xfd7zXZ|BZh\\d1AY",
            "compressed with xz or bzip2, as R's .rda and .rds can be",
            "Unpack it, or export it as CSV with write.csv."),
    SAS("\\x00{12}\\xc2\\xea\\x81\\x60|HEADER RECORD\\*{7}", "a SAS file", "Export it as CSV."),
    ARROW("PAR1\\x15|ARROW1\\x00", "a Parquet or Feather file", "Export it as CSV."),
    MATLAB("MATLAB \\d\\.\\d MAT-file", "a MATLAB file", "Export it as CSV."),
    HDF5("\\x89HDF", "an HDF5 file", "Export it as CSV.");

    private static final int HEAD_BYTES = 32;

    private final String signature;
    private final String description;
    private final String remedy;

    FileFormat(String signature, String description, String remedy) {
        this.signature = signature;
        this.description = description;
        this.remedy = remedy;
    }

    public static Optional<FileFormat> of(byte[] bytes) {
        String head = new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), ISO_8859_1);
        return Arrays.stream(values())
                .filter(format ->
                        Pattern.compile(format.signature).matcher(head).lookingAt())
                .findFirst();
    }

    public boolean matches(byte[] bytes) {
        return of(bytes).equals(Optional.of(this));
    }

    String description() {
        return description;
    }

    public InputException refusal(String name) {
        return new InputException(name + " is " + description + ", which cannot be read here. " + remedy);
    }
}
