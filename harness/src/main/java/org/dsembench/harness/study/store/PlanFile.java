package org.dsembench.harness.study.store;

import com.fasterxml.jackson.core.JacksonException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.files.Digest;
import org.dsembench.harness.study.Plan;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/**
 * A {@link Plan} as YAML, whose keys are the names of the records' components. The file's name ends in a digest of its
 * text, so damage and edits are noticed.
 */
final class PlanFile {
    private PlanFile() {}

    /**
     * What one file holds.
     *
     * @param superseded the families whose cells in earlier files give way to this file's
     */
    record Contents(Plan plan, List<String> superseded) {}

    static Path write(Path folder, int number, Contents contents) {
        DumpSettings settings = DumpSettings.builder()
                .setSplitLines(false)
                .setDereferenceAliases(true)
                .build();
        String text = new Dump(settings).dumpToString(RecordCodec.asTree(contents));
        Path file = folder.resolve(String.format(Locale.ROOT, "plan-%04d-%s.yaml", number, digest(text)));
        AtomicFile.write(file, text);
        return file;
    }

    /** The result is empty if the file has been withdrawn since its folder was listed. */
    static Optional<Contents> read(Path file) {
        try {
            String text = Files.readString(file);
            if (!file.toString().endsWith(digest(text) + ".yaml")) {
                throw new InputException(file + " was edited or damaged. Restore it, or remove it and repeat"
                        + " the command that started the study; the stored runs are kept.");
            }
            LoadSettings settings =
                    LoadSettings.builder().setCodePointLimit(Integer.MAX_VALUE).build();
            @SuppressWarnings("unchecked")
            Map<String, Object> yaml = (Map<String, Object>) new Load(settings).loadFromString(text);
            return Optional.of(
                    RecordCodec.fromTree(Contents.class, Format2Plan.wrote(yaml) ? Format2Plan.upgrade(yaml) : yaml));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (YamlEngineException | JacksonException | ClassCastException e) {
            throw new InputException(file + " is not a study's plan: " + e.getMessage(), e);
        } catch (IOException e) {
            throw AtomicFile.refused("read", file, e);
        }
    }

    /** The digest ignores the kind of line ends, which Git and editors on Windows change. */
    private static String digest(String text) {
        return Digest.of(text.replace("\r\n", "\n"));
    }
}
