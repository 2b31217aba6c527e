package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.run.Studies;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Python and R clients and their examples, as a user meets them. They need R, and Debian's Python with NumPy and emcee. */
@Tag("external")
class LanguagesTest {
    @TempDir
    Path folder;

    private Result shell(String script) throws IOException {
        Map<String, String> environment = Map.of(
                "DSEMBENCH_JAR", Child.jar(folder).toString(),
                "EXAMPLES", Child.ROOT.resolve("examples").toString(),
                "PATH", Child.ROOT.resolve("harness/src/dist/bin") + ":/usr/bin:" + System.getenv("PATH"));
        return Child.start(folder, environment, "bash", "-e", "-c", script).result();
    }

    /** A false alarm among the 6 comparisons at 4.5 standard errors has a chance well under 1%. */
    @Test
    void theExamplesFindThePosteriorThatOurSamplerFinds() throws IOException {
        Files.writeString(folder.resolve("small.yaml"), """
                design: {N: 4, T: 20}
                parameters:
                  phi: {prior: "uniform(-1, 1)", truth: 0.4}
                  sigma: {prior: "gamma(2, 2)", truth: 1}
                within:
                  - y1 ~ normal(phi * lag(y1), sigma)
                """);
        shell("""
                dsembench run small.yaml --replicates 1 --chains 2 --warmup 300 --draws 1500 --out out \\
                  --program "$EXAMPLES/python/hmc.yaml" --program "$EXAMPLES/r/hmc.yaml" \\
                  --program "$EXAMPLES/python/emcee.yaml" --sampler nuts-kalman,python-hmc,r-hmc,emcee
                """).expect(0);
        List<RunRecord> runs = Studies.records(folder.resolve("out"));
        assertEquals(4, runs.size());
        Studies.assertAgree(runs, "nuts-kalman");
        shell("""
                dsembench check small.yaml --program "$EXAMPLES/r/hmc.yaml" --sampler r-hmc --replicates 20
                """).expect(0, "r-hmc passes the check");
    }

    @Test
    void aSessionExplainsBadInputAndOutlivesAnInterruptedCall() throws IOException {
        Files.writeString(folder.resolve("my data.csv"), "who,time,mood\n1,1,2.5\n1,2,1.5\n2,1,0.5\n2,2,1\n");
        Files.writeString(folder.resolve("notebook.py"), """
                import dsembench, signal, numpy as np
                try:
                    dsembench.open("ar1", "absent.csv")
                except dsembench.DsembenchError as error:
                    print("Python:", error)
                posterior = dsembench.open("arp", "my data.csv", id="who", columns=["mood"], set={"p": 2})
                x = posterior.start()
                before, many = posterior.log_density(x), np.tile(x, (500_000, 1))
                signal.signal(signal.SIGALRM, signal.default_int_handler)
                signal.setitimer(signal.ITIMER_REAL, 0.5)
                try:
                    while True:
                        posterior.density(many)
                except KeyboardInterrupt:
                    print("same:", posterior.log_density(x) == before, "phi[2]" in posterior.names)
                """);
        Files.writeString(folder.resolve("session.R"), """
                source("dsembench.R")
                tryCatch(dsembench$open("ar1", "absent.csv"), error = function(e) cat("R:", conditionMessage(e), "\\n"))
                posterior <- dsembench$open("arp", read.csv("my data.csv"), id = "who", columns = "mood", set = c(p = 2))
                cat("has:", "phi[2]" %in% posterior$names, is.finite(posterior$log_density(posterior$start())), "\\n")
                posterior$close()
                tryCatch(posterior$start(), error = function(e) cat(conditionMessage(e)))
                """);
        shell("dsembench clients\npython3 notebook.py\nRscript session.R")
                .expect(
                        0,
                        "Python: error: ",
                        "R: error: ",
                        "absent.csv",
                        "same: True True",
                        "has: TRUE TRUE",
                        "was closed");
    }
}
