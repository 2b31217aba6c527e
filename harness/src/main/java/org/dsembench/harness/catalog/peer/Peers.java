package org.dsembench.harness.catalog.peer;

import java.nio.file.Path;
import java.util.List;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.catalog.jags.JagsPeer;
import org.dsembench.harness.catalog.program.Peer;
import org.dsembench.harness.catalog.stan.CmdStan;
import org.dsembench.harness.catalog.stan.StanPeer;
import org.dsembench.harness.catalog.stan.export.StanForm;

/** The paper's samplers as Stan and JAGS run them. */
public final class Peers {
    private Peers() {}

    /**
     * All of them, installed or not.
     *
     * @param builtIn the samplers whose settings they share
     * @param logs where the files of a chain that fails are kept
     */
    public static List<Peer> all(Samplers builtIn, Path logs) {
        return List.of(
                new StanPeer(StanForm.KALMAN, builtIn.get("nuts-kalman"), logs, CmdStan::find),
                new StanPeer(StanForm.JOINT, builtIn.get("nuts-joint"), logs, CmdStan::find),
                new JagsPeer("jags", builtIn.get("gibbs"), logs),
                new JagsPeer("jags-glm", builtIn.get("gibbs-glm"), logs));
    }

    /** Their names, which a report needs whether or not they are installed. */
    public static List<String> names() {
        return all(Samplers.installed(), Path.of("")).stream().map(Peer::name).toList();
    }
}
