package org.dsembench.harness.study.store;

import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import com.fasterxml.jackson.dataformat.cbor.CBORGenerator;
import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;

/**
 * A {@link RunRecord} as CBOR, a binary form of JSON. The names of the record's components, and of the records within it,
 * are therefore part of the stored format. Jackson's full mapper would add a quarter to the time of a short command.
 */
final class RecordCodec {
    private static final JSON CBOR = JSON.builder(CBORFactory.builder()
                    .enable(CBORGenerator.Feature.STRINGREF)
                    .build())
            .enable(JSON.Feature.USE_FIELD_MATCHING_GETTERS, JSON.Feature.WRITE_RECORD_FIELDS_IN_DECLARATION_ORDER)
            .disable(JSON.Feature.USE_IS_GETTERS)
            .build();

    private RecordCodec() {}

    /** A run's record, with the fingerprint of the plan under which it was made. */
    record Fingerprinted(RunRecord run, String fingerprint) {
        /** Why this is not the planned run, if it is not. */
        Optional<String> mismatch(RunKey key, String planned) {
            if (!run.key().equals(key)) {
                return Optional.of("it holds another run, " + run.key());
            }
            return fingerprint.equals(planned)
                    ? Optional.empty()
                    : Optional.of("it is from a study with another model, seed or settings");
        }
    }

    static byte[] encode(RunRecord run, String fingerprint) {
        try {
            return CBOR.asBytes(new Fingerprinted(run, fingerprint));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Fingerprinted decode(byte[] bytes) throws IOException {
        return Format2Record.wrote(bytes) ? Format2Record.decode(bytes) : CBOR.beanFrom(Fingerprinted.class, bytes);
    }

    /** A record as nested maps, lists, numbers and texts. */
    static Map<String, Object> asTree(Record value) {
        try {
            return CBOR.mapFrom(CBOR.asBytes(value));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static <T extends Record> T fromTree(Class<T> type, Map<String, Object> tree) throws IOException {
        return CBOR.beanFrom(type, CBOR.asBytes(tree));
    }
}
