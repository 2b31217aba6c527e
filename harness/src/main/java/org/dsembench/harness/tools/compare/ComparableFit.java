package org.dsembench.harness.tools.compare;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.dsembench.harness.dataset.DataChecksum;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.FitData;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.store.FinishedFit;
import org.dsembench.harness.study.store.StoredRun;
import org.dsembench.harness.study.store.Study;
import org.dsembench.harness.tools.fit.FitFolder;
import org.dsembench.samplers.predictive.IntegratedLikelihood;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A {@link FinishedFit} that can be compared, with its draws and its data. */
record ComparableFit(Path folder, RunRecord run, KeptDraws draws, PersonLikelihood likelihood) {
    private static final Logger LOG = LoggerFactory.getLogger(ComparableFit.class);

    /** Writing a run file takes this many bytes of heap for each value. */
    private static final int BYTES_TO_WRITE = 5 * Double.BYTES;

    /** A run file is written from one array, so it must stay well under 2 GB. */
    private static final long MAX_STORED_VALUES = 100_000_000;

    /** Throws an {@link InputException} that says what is lacking if the folder holds no fit that can be compared. */
    static ComparableFit open(Path folder) {
        FinishedFit fit = FinishedFit.open(folder);
        RunRecord run = fit.run();
        KeptDraws draws = fit.study().draws(run);
        if (draws.chains() == 0) {
            throw refusal(folder, "was stored without draws. Fit it again with --keep-draws above 0");
        }
        FitData data = draws.data()
                .filter(stored -> stored.sources().size() == stored.responses().size())
                .orElseThrow(() -> refusal(
                        folder,
                        "was made by an earlier version, which did not store the covariates, breaks and units of its data."
                                + " Fit it again"));
        Scenario scenario = fit.scenario();
        PersonLikelihood likelihood = new PersonLikelihood(scenario, data);
        likelihood.refusal().ifPresent(reason -> {
            throw refusal(folder, reason);
        });
        String definition =
                fit.plan().definitions().getOrDefault(run.key().condition().canonical(), "");
        if (!definition.contains(String.join("\n", scenario.equations()))
                || !DataChecksum.of(likelihood.dataset()).equals(run.dataChecksum())) {
            throw refusal(folder, "was made by a version that read its descriptor differently. Fit it again");
        }
        return new ComparableFit(folder, run, draws, likelihood);
    }

    private static InputException refusal(Path folder, String reason) {
        return new InputException(Escape.line(folder + " cannot be compared: it " + reason + "."));
    }

    FitData data() {
        return likelihood.data();
    }

    /** The stored likelihood. If there is none yet, it is computed, and stored where that is possible. */
    IntegratedLikelihood integratedLikelihood() {
        return data().likelihood().orElseGet(() -> {
            LOG.info("Integrating out each person's effects in {}.", Escape.line(folder.toString()));
            IntegratedLikelihood computed = likelihood.at(draws);
            if (!computed.isFinite()) {
                throw refusal(folder, "has draws at which a person's likelihood is zero. Deal with the fit's warnings");
            }
            store(computed)
                    .ifPresent(reason -> LOG.warn(
                            "{}",
                            Escape.line("The likelihood is not stored in " + folder + ", because " + reason + ".")));
            return computed;
        });
    }

    /** Replaces the run's file in one step, and as the fit's own, which a later fit may replace. Returns why it could not. */
    private Optional<String> store(IntegratedLikelihood computed) {
        long values = (long) draws.chains() * draws.length() * data().ids().size();
        if (values > Math.min(MAX_STORED_VALUES, Runtime.getRuntime().maxMemory() / BYTES_TO_WRITE)) {
            return Optional.of("it is too large. A fit with a lower --keep-draws has a smaller one");
        }
        try {
            Study study = Study.open(folder);
            List<StoredRun> present =
                    study.cells().stream().flatMap(study::storedRuns).toList();
            if (present.stream()
                    .noneMatch(found -> found instanceof StoredRun.Stored stored && isThisRun(stored.run()))) {
                return Optional.of("another fit has replaced this one meanwhile");
            }
            new FitFolder(folder, true)
                    .output()
                    .add(draft -> study.writeUnder(draft, run, draws.withData(data().withLikelihood(computed))));
            return Optional.empty();
        } catch (UncheckedIOException | InputException e) {
            return Optional.of("of this error: " + e.getMessage());
        }
    }

    private boolean isThisRun(RunRecord other) {
        return other.key().equals(run.key()) && other.cost().equals(run.cost());
    }
}
