package org.dsembench.harness.dataset;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import org.dsembench.harness.io.files.Digest;
import org.dsembench.samplers.model.Dataset;

/** The checksum of a dataset's values and breaks. Stored runs hold it, so it must not change. */
public final class DataChecksum {
    private DataChecksum() {}

    public static String of(Dataset data) {
        MessageDigest digest = Digest.start();
        ByteBuffer row = ByteBuffer.allocate(Integer.BYTES + Double.BYTES * (data.indicators() + data.covariates()));
        for (int person = 0; person < data.participants(); person++) {
            for (int t = 0; t < data.occasions(); t++) {
                row.clear().putInt(data.position(t));
                for (int u = 0; u < data.indicators(); u++) {
                    row.putLong(Double.doubleToLongBits(data.response(person, t, u)));
                }
                for (int c = 0; c < data.covariates(); c++) {
                    row.putLong(Double.doubleToLongBits(data.covariate(person, t, c)));
                }
                digest.update(row.flip());
            }
        }
        return Digest.finish(digest);
    }
}
