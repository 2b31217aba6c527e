package org.dsembench.harness.cli.options;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Durations;
import org.dsembench.harness.study.Stopping;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.study.plan.Tuning;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** Which samplers run, and for how long. */
public final class SamplingOptions {
    @Option(
            names = "--sampler",
            split = ",",
            paramLabel = "NAME",
            description = "Samplers, by name or by a label in the descriptor. See 'dsembench list'.")
    private List<String> labels = new ArrayList<>();

    @Option(names = "--chains", paramLabel = "N", converter = OptionParsers.Few.class, description = "Chains per run.")
    private @Nullable Integer chains;

    @Option(
            names = "--warmup",
            paramLabel = "N",
            converter = OptionParsers.CountOrZero.class,
            description =
                    "Warm-up iterations per chain; for Gibbs, the adaptation phase. A shared warm-up may end sooner.")
    private @Nullable Integer warmup;

    @Option(
            names = "--draws",
            paramLabel = "N",
            converter = OptionParsers.Count.class,
            description = "Draws per chain after warm-up. By default, a fit samples until every ESS reaches 1,000.")
    private @Nullable Integer draws;

    @Option(
            names = "--scale",
            paramLabel = "F",
            converter = OptionParsers.Positive.class,
            description = "Multiply every sampler's draws.")
    private double scale = 1;

    @Option(
            names = "--until-ess",
            paramLabel = "N",
            converter = OptionParsers.Count.class,
            description = "Sample on until every bulk- and tail-ESS reaches N and R-hat is under 1.01.")
    private @Nullable Integer ess;

    @Option(
            names = "--budget",
            paramLabel = "COST",
            converter = Budget.class,
            description =
                    "Stop each run after a CPU time, such as 10s, or a number of gradients or Gibbs sweeps, such as 1e6.")
    private @Nullable Stopping budget;

    @Option(
            names = "--tune",
            paramLabel = "LABEL.SETTING=VALUES",
            converter = TuningValue.class,
            description = "Set a sampler's setting. Several values, with commas, make a sweep. May be repeated.")
    private List<Tuning> tunings = new ArrayList<>();

    /** The labels after {@code --sampler}, each once. */
    public List<String> labels() {
        return labels.stream().map(String::strip).distinct().toList();
    }

    public Overrides overrides() {
        if (ess != null && budget != null) {
            throw new InputException("--until-ess and --budget each decide when a run stops; give one of them");
        }
        if (tunings.stream()
                        .map(tuning -> List.of(tuning.label(), tuning.setting()))
                        .distinct()
                        .count()
                < tunings.size()) {
            throw new InputException(
                    "--tune names one setting twice; put its values in one list, such as mine.steps=1,2,4");
        }
        Stopping stopping =
                ess != null ? new Stopping(Stopping.Measure.ESS, ess) : budget != null ? budget : Stopping.FIXED;
        return new Overrides(chains, warmup, draws, scale, stopping, tunings);
    }

    /** Reads the value of {@code --budget}. A number without a unit counts evaluations. */
    static final class Budget implements ITypeConverter<Stopping> {
        @Override
        public Stopping convert(String text) {
            OptionalDouble evaluations = OptionParsers.number(text);
            double amount = evaluations.isPresent()
                    ? evaluations.getAsDouble()
                    : Durations.parse(text).orElse(0);
            if (amount <= 0 || (evaluations.isPresent() && amount != Math.rint(amount))) {
                throw new TypeConversionException(
                        "expected a CPU time such as 10s or 5m, or a whole number of evaluations such as 1e6, not '"
                                + text + "'");
            }
            return new Stopping(
                    evaluations.isPresent() ? Stopping.Measure.EVALUATIONS : Stopping.Measure.CPU_SECONDS, amount);
        }
    }

    static final class TuningValue implements ITypeConverter<Tuning> {
        @Override
        public Tuning convert(String text) {
            Matcher parts = Pattern.compile("(?s)(.+)\\.([^.=]+)=([^=]+)").matcher(text.strip());
            List<OptionalDouble> values = parts.matches()
                    ? Stream.of(parts.group(3).split(",", -1))
                            .map(OptionParsers::number)
                            .toList()
                    : List.of();
            if (values.isEmpty() || values.stream().anyMatch(OptionalDouble::isEmpty)) {
                throw new TypeConversionException(
                        "expected LABEL.SETTING=VALUES, such as nuts-kalman.adapt_delta=0.8,0.95, not '" + text + "'");
            }
            return Tuning.of(
                    parts.group(1),
                    parts.group(2),
                    values.stream().map(OptionalDouble::getAsDouble).distinct().toList());
        }
    }
}
