package org.dsembench.harness.catalog;

import java.util.Optional;
import org.dsembench.samplers.Problem;

/** A sampler that is Stan's or JAGS's implementation of a built-in one. */
public interface Counterpart {

    /** Advice on what to install, if the other program is missing. */
    Optional<String> missing();

    /** What runs it on a problem, with the version, such as "JAGS 4.3.1". */
    String engine(Problem problem);

    /** A digest of its programs. */
    String revision();
}
