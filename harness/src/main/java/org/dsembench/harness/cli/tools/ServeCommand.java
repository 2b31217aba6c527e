package org.dsembench.harness.cli.tools;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.dsembench.harness.catalog.program.bridge.BridgeProtocol;
import org.dsembench.harness.catalog.program.bridge.DensityForm;
import org.dsembench.harness.catalog.program.bridge.DensityService;
import org.dsembench.harness.catalog.program.bridge.ServedPosterior;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.ModelOnData;
import org.dsembench.harness.cli.options.SeedOption;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.tools.fit.Fit;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code dsembench serve}. */
@Command(
        name = "serve",
        hidden = true,
        description = "Answer a client's binary requests on standard input. The clients' open() starts it.")
public final class ServeCommand implements Callable<Integer> {
    @Option(
            names = "--density",
            paramLabel = "marginal|joint|learnt",
            description =
                    "marginal integrates the latent states out; joint has them as parameters; learnt is marginal in the coordinates of nuts-adaptive.")
    private DensityForm form = DensityForm.MARGINAL;

    @Mixin
    private final ModelOnData input = new ModelOnData();

    @Mixin
    private final SeedOption seed = new SeedOption();

    @Override
    public Integer call() throws IOException {
        Fit fit = input.read();
        Model model = fit.model();
        form.refusal(model).ifPresent(reason -> {
            throw new InputException(reason);
        });
        Dataset data = fit.input().data();
        ServedPosterior posterior =
                form.compile(new Problem(model, data, fit.scenario().start(data, false), 1));
        posterior.warm();
        List<List<Object>> facts = new ArrayList<>();
        fit.understood().forEach(sentence -> facts.add(List.of("understood", sentence)));
        fit.warnings().forEach(warning -> facts.add(List.of("warning", warning.text())));
        DensityService service =
                new DensityService(posterior, new Chain(model, 0, seed.seed(), 0, 0, () -> false), facts);
        new BridgeProtocol(
                        new FileInputStream(FileDescriptor.in).getChannel(),
                        new FileOutputStream(FileDescriptor.out).getChannel())
                .serve(service);
        return ExitStatus.OK;
    }
}
