package org.dsembench.harness.study.store;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;
import org.dsembench.harness.dataset.DataChecksum;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.study.DataFile;
import org.dsembench.samplers.model.Dataset;

/**
 * A study's copies of the datasets that it has read from the user's files. A copy holds only the values that the model
 * uses, so ids, dates and other columns do not travel with a shared study.
 *
 * <p>Each copy is a gzip file of big-endian numbers: the counts of participants, occasions, indicators and covariates;
 * a byte for each occasion, which is 1 where the series start; and then the series by column and participant, each
 * after its length.
 */
public final class StoredDatasets {
    private final Path folder;
    private final List<Path> searched;

    /** The copies are written to the first folder, and looked for in all. */
    StoredDatasets(List<Path> folders) {
        folder = folders.get(0);
        searched = List.copyOf(folders);
    }

    public Path folder() {
        return folder;
    }

    /** Whether the study's own folder has a copy of a file's dataset. */
    public boolean holds(DataFile file) {
        return Files.exists(folder.resolve(name(file)));
    }

    /** The dataset that a file gave, if there is a copy. Throws an {@link InputException} if the copy is damaged. */
    public Optional<Dataset> read(DataFile file) {
        return searched.stream()
                .map(place -> place.resolve(name(file)))
                .filter(Files::exists)
                .findFirst()
                .map(copy -> read(copy, file));
    }

    public void write(DataFile file, Dataset data) {
        AtomicFile.write(folder.resolve(name(file)), bytes -> {
            try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(new GZIPOutputStream(bytes)))) {
                write(data, out);
            }
        });
    }

    /** Takes over another study's copies of some files. */
    void adopt(List<DataFile> files, StoredDatasets source) {
        files.stream()
                .filter(file -> source.holds(file) && !holds(file))
                .forEach(file -> AtomicFile.copy(source.folder.resolve(name(file)), folder.resolve(name(file))));
    }

    private static String name(DataFile file) {
        return FileNames.of(file.checksum()) + ".gz";
    }

    private static void write(Dataset data, DataOutputStream out) throws IOException {
        for (int count : List.of(data.participants(), data.occasions(), data.indicators(), data.covariates())) {
            out.writeInt(count);
        }
        for (int t = 0; t < data.occasions(); t++) {
            out.writeBoolean(data.position(t) == 0);
        }
        for (double[][] column : data.copyOfResponses()) {
            for (double[] series : column) {
                writeSeries(series, out);
            }
        }
        for (int covariate = 0; covariate < data.covariates(); covariate++) {
            for (int person = 0; person < data.participants(); person++) {
                writeSeries(covariateSeries(data, person, covariate), out);
            }
        }
    }

    /** A covariate's series without the repetitions of its last value, which a dataset fills in. */
    private static double[] covariateSeries(Dataset data, int person, int covariate) {
        IntToDoubleFunction value = t -> data.covariate(person, t, covariate);
        int length = data.occasions();
        while (length > 1 && Double.compare(value.applyAsDouble(length - 1), value.applyAsDouble(length - 2)) == 0) {
            length--;
        }
        return IntStream.range(0, length).mapToDouble(value).toArray();
    }

    private static void writeSeries(double[] series, DataOutputStream out) throws IOException {
        out.writeInt(series.length);
        for (double value : series) {
            out.writeDouble(value);
        }
    }

    private static Dataset read(Path copy, DataFile file) {
        String damaged = copy + " is damaged. Restore it, or delete it so that " + file.path() + " is read again.";
        // The whole file is inflated first, so that gzip's checksum is tested before any length is believed.
        try (InputStream in = new GZIPInputStream(Files.newInputStream(copy))) {
            Dataset data = read(new DataInputStream(new ByteArrayInputStream(in.readAllBytes())));
            if (!DataChecksum.of(data).equals(file.checksum())) {
                throw new InputException(damaged);
            }
            return data;
        } catch (ZipException | EOFException e) {
            throw new InputException(damaged, e);
        } catch (IOException e) {
            throw AtomicFile.refused("read", copy, e);
        }
    }

    private static Dataset read(DataInputStream in) throws IOException {
        int participants = in.readInt();
        int occasions = in.readInt();
        double[][][] responses = new double[in.readInt()][participants][];
        double[][][] covariates = new double[in.readInt()][participants][];
        BitSet breaks = new BitSet();
        for (int t = 0; t < occasions; t++) {
            breaks.set(t, in.readBoolean() && t > 0);
        }
        readColumns(responses, in);
        readColumns(covariates, in);
        return Dataset.byPerson(occasions, responses, covariates, breaks);
    }

    private static void readColumns(double[][][] columns, DataInputStream in) throws IOException {
        for (double[][] column : columns) {
            for (int person = 0; person < column.length; person++) {
                column[person] = new double[in.readInt()];
                for (int t = 0; t < column[person].length; t++) {
                    column[person][t] = in.readDouble();
                }
            }
        }
    }
}
