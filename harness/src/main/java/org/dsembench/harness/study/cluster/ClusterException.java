package org.dsembench.harness.study.cluster;

import java.io.Serial;

/** The batch system refused something or could not be asked. The message has its own words. */
public final class ClusterException extends RuntimeException {
    @Serial
    private static final long serialVersionUID = 1;

    ClusterException(String message) {
        super(message);
    }
}
