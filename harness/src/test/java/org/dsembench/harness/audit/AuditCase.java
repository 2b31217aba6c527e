package org.dsembench.harness.audit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;

/** One random diary study, with its true values and the descriptor that a newcomer would write for it. */
final class AuditCase {
    private static final List<Integer> BEEPS = List.of(1, 2, 3, 5, 8, 10);
    private static final int MIN_OCCASIONS = 8;
    private static final int MAX_OCCASIONS = 200;

    /** The locations and units of a rating, a slider from 0 to 100, a proportion and a reaction time. */
    private static final double[][] SCALES = {{4, 1}, {55, 12}, {0.5, 0.05}, {600, 80}};

    final long seed;
    final Diary diary = new Diary();
    private final int beeps;
    private final int occasions;
    private final int people;
    final boolean hasError;
    private final Diary.Covariate covariate;

    /** The true value of each audited parameter, in the file's units. */
    final Map<String, Double> truths = new LinkedHashMap<>();

    private final boolean phiVaries;
    private final boolean usesStamps;
    private final double location;
    private final double unit;

    AuditCase(long seed) {
        this.seed = seed;
        SplittableRandom random = new SplittableRandom(seed).split();
        beeps = BEEPS.get(random.nextInt(BEEPS.size()));
        double length = MIN_OCCASIONS * Math.pow((double) MAX_OCCASIONS / MIN_OCCASIONS, random.nextDouble());
        int days = (int) Math.max(Math.rint(length / beeps), Math.ceil((double) MIN_OCCASIONS / beeps));
        occasions = days * beeps;
        people = random.nextInt(40, 121);
        // One correlation a day cannot tell measurement error from innovations.
        hasError = random.nextDouble() < 0.35 && beeps != 2;
        phiVaries = random.nextBoolean();
        usesStamps = random.nextDouble() < 0.25;
        double kind = random.nextDouble();
        covariate = kind < 0.25 ? Diary.Covariate.NONE : kind < 0.625 ? Diary.Covariate.RATING : Diary.Covariate.EVENT;
        double[] scale = SCALES[random.nextInt(SCALES.length)];
        location = scale[0];
        unit = scale[1];
        double phi = random.nextDouble(hasError ? 0.4 : 0.1, 0.7);
        double errorSd = hasError ? random.nextDouble(0.5, 1) : 0;
        double effect = random.nextBoolean() ? 0 : random.nextDouble(0.2, 0.6);
        double laggedEffect = random.nextBoolean() ? 0 : random.nextDouble(-0.4, 0.4);
        diary.size(people, days, beeps)
                .autoregression(phi, phiVaries ? 0.1 : 0)
                .measurementError(errorSd)
                .covariate(covariate, random.nextDouble(0.4, 1), random.nextDouble(0, 0.5))
                .effects(effect, laggedEffect)
                .missing(random.nextDouble(0, 0.35), random.nextDouble(0, 0.1))
                .scale(location, unit);
        truths.put("phi", phi);
        truths.put("sigma", unit);
        if (hasError) {
            truths.put("error", errorSd * unit);
        }
        if (hasCovariate()) {
            truths.put("b", effect * unit);
            truths.put("c", laggedEffect * unit);
        }
    }

    private boolean hasCovariate() {
        return covariate != Diary.Covariate.NONE;
    }

    /** It states no prior and no start, and only declares the covariate. */
    String descriptor() {
        return descriptor("{participants: true}", phiVaries ? "{participants: true}" : "{}", "{}", "{}");
    }

    /** The options that name the file's time. */
    List<String> options() {
        return usesStamps
                ? List.of("--time", "sent", "--step", diary.stepMinutes() + "min")
                : List.of("--day", "day", "--beep", "beep");
    }

    /** Commit dcdfac2 needs stated priors, which are wide on the data's scale. Its manual advises this start. */
    String descriptorWithPriors() {
        String sd = "{prior: 'half_normal(0, " + 5 * unit + ")'}";
        return descriptor(
                        "{prior: 'normal(" + location + ", " + 10 * unit + ")', participants: " + sd + "}",
                        "{prior: 'normal(0, 1)'"
                                + (phiVaries ? ", participants: {prior: 'half_normal(0, 0.5)'}}" : "}"),
                        sd,
                        "{prior: 'normal(0, " + 5 * unit + ")'}")
                + "initial: stationary\n";
    }

    /** The options that the manual and the errors of commit dcdfac2 advise. */
    List<String> advisedOptions() {
        List<String> options = new ArrayList<>(options());
        if (beeps > 1) {
            options.addAll(List.of("--night", "break"));
        }
        if (hasCovariate()) {
            options.addAll(List.of("--fill", "nearest"));
        }
        return options;
    }

    private String descriptor(String mean, String phi, String sd, String effect) {
        String state = hasError ? "state" : "y1";
        return (hasCovariate() ? "covariates:\n  x: {level: within}\n" : "")
                + "parameters:\n  mu: " + mean + "\n  phi: " + phi + "\n  sigma: " + sd + "\n"
                + (hasError ? "  error: " + sd + "\n" : "")
                + (hasCovariate() ? "  b, c: " + effect + "\n" : "")
                + "between:\n  - y1 = mu\nwithin:\n"
                + (hasError ? "  - y1 ~ normal(state, error)\n" : "")
                + "  - %1$s ~ normal(phi * lag(%1$s)%2$s, sigma)\n"
                        .formatted(state, hasCovariate() ? " + b * x + c * lag(x)" : "");
    }

    @Override
    public String toString() {
        return "seed %d: N=%d T=%d beeps=%d covariate=%s unit=%s%s%s%s"
                .formatted(
                        seed,
                        people,
                        occasions,
                        beeps,
                        covariate.name().toLowerCase(Locale.ROOT),
                        unit,
                        hasError ? " error" : "",
                        phiVaries ? " random-phi" : "",
                        usesStamps ? " stamps" : "");
    }
}
