package org.dsembench.harness.audit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * Simulates a diary study without any of dsembench's code, so that it shares none of its conventions. It knows of no
 * start and no break: each person's process has run long before the study, and runs on through nights and missed beeps.
 *
 * <p>Per step, with x̄ the person's long-run mean of the covariate x and standard normal u and v,
 *
 * <pre>
 * state = phi · previous state + effect · (x − x̄) + laggedEffect · (previous x − x̄) + u
 * y1    = location + scale · (trait + state + errorSd · v)
 * </pre>
 *
 * The file has the columns {@code id, day, beep, sent, y1}, and {@code x} if there is a covariate. {@code sent} is a time
 * stamp, with the beeps {@link #stepMinutes()} apart from 09:00. Further options add responses, or plant what a simple model
 * would lack.
 */
public final class Diary {
    /** The SD of the people's traits, in units of the innovations' SD. */
    public static final double TRAIT_SD = 0.7;

    private static final double TRAIT_CORRELATION = 0.5;
    private static final int STEPS_BEFORE_THE_STUDY = 200;
    private static final int MINUTES_PER_DAY = 24 * 60;
    private static final int RATING_LEVELS = 7;
    private static final LocalDateTime FIRST_BEEP = LocalDateTime.of(2031, 5, 5, 9, 0);
    private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT);

    /** The kinds of covariate. Each has a mean for each person, which correlates with the person's trait. */
    public enum Covariate {
        NONE,
        /** A normal autoregression around 4, with an SD of 1 within people. */
        CONTINUOUS,
        /** The same, rounded to a scale from 1 to 7. */
        RATING,
        /** A Markov chain of zeros and ones, with about 30% ones. */
        EVENT
    }

    private int people = 60;
    private int days = 10;
    private int beeps = 5;
    private double phi = 0.5;
    private double phiSd;
    private double errorSd;
    private Covariate covariate = Covariate.NONE;
    private double covariateTraitSd;
    private double covariateAutocorrelation;
    private boolean daily;
    private double effect;
    private double laggedEffect;
    private double missedBeeps;
    private double skippedCovariates;
    private double location = 3;
    private double scale = 1;
    private int responses = 1;
    private boolean oneFactor;
    private double crossLag;
    private double sharedInnovation;
    private double secondLag;
    private double logSdSd;
    private double effectSd;
    private double occasionSd;
    private double dropout;
    private double fading;
    private ToDoubleFunction<Random> noise = Random::nextGaussian;
    private Shift shift = (day, beep, personal) -> 0;
    private DoubleUnaryOperator recorded = response -> response;

    /** An addition to the responses, in innovation SDs. */
    @FunctionalInterface
    public interface Shift {
        /** Days and beeps count from 0, and {@code personal} is a standard normal that each person draws once. */
        double at(int day, int beep, double personal);
    }

    /** With one beep a day, a step is a day. With more, they fill about half of the day and the rest is the night. */
    public Diary size(int people, int days, int beeps) {
        this.people = people;
        this.days = days;
        this.beeps = beeps;
        return this;
    }

    /** The mean of the autoregression, and its SD between people. */
    public Diary autoregression(double phi, double phiSd) {
        this.phi = phi;
        this.phiSd = phiSd;
        return this;
    }

    public Diary measurementError(double errorSd) {
        this.errorSd = errorSd;
        return this;
    }

    /** Adds x. The {@code traitSd} is the SD of the people's means of x, or for events of those means' logits. */
    public Diary covariate(Covariate covariate, double traitSd, double autocorrelation) {
        this.covariate = covariate;
        covariateTraitSd = traitSd;
        covariateAutocorrelation = autocorrelation;
        return this;
    }

    /** Lets x take a step only at each day's first beep, so that all of a day's rows have the same value. */
    public Diary dailyCovariate() {
        daily = true;
        return this;
    }

    /** The covariate's effects at the same step and at the next. In the file's units they are times the scale. */
    public Diary effects(double effect, double laggedEffect) {
        this.effect = effect;
        this.laggedEffect = laggedEffect;
        return this;
    }

    /** The chances that a beep is missed and has no row, and that an answered beep has an empty cell for x. */
    public Diary missing(double missedBeeps, double skippedCovariates) {
        this.missedBeeps = missedBeeps;
        this.skippedCovariates = skippedCovariates;
        return this;
    }

    public Diary scale(double location, double scale) {
        this.location = location;
        this.scale = scale;
        return this;
    }

    /** Gives each of several responses a state of its own, which depends on the previous response's by a lagged effect. */
    public Diary network(int responses, double crossLag, double innovationCorrelation) {
        this.responses = responses;
        this.crossLag = crossLag;
        sharedInnovation = innovationCorrelation;
        return this;
    }

    /** Lets several responses measure the one state, each with a trait and an error of its own. */
    public Diary factor(int responses) {
        this.responses = responses;
        oneFactor = true;
        return this;
    }

    /** The effect of the state two steps back. */
    public Diary secondLag(double secondLag) {
        this.secondLag = secondLag;
        return this;
    }

    /** The SDs between people of the innovations' log SD, and of the covariate's effect. */
    public Diary differences(double logSdSd, double effectSd) {
        this.logSdSd = logSdSd;
        this.effectSd = effectSd;
        return this;
    }

    /** The SD of an addition to the responses that all people share on an occasion. */
    public Diary occasionEffects(double occasionSd) {
        this.occasionSd = occasionSd;
        return this;
    }

    /** The chance of leaving the study after a y1 that is over one innovation SD above the location. */
    public Diary dropoutAfterHighResponses(double dropout) {
        this.dropout = dropout;
        return this;
    }

    /** The innovations' distribution, which should have mean 0 and variance 1. */
    public Diary noise(ToDoubleFunction<Random> noise) {
        this.noise = noise;
        return this;
    }

    /** The daily fall in the innovations' log SD, from the study's first day on. */
    public Diary fading(double fading) {
        this.fading = fading;
        return this;
    }

    public Diary shift(Shift shift) {
        this.shift = shift;
        return this;
    }

    /** Turns a response into what is written down, as by rounding it. */
    public Diary recorded(DoubleUnaryOperator recorded) {
        this.recorded = recorded;
        return this;
    }

    /** The minutes between beeps, which divide a day. */
    public int stepMinutes() {
        int stepsPerDay = 2 * beeps - 1;
        while (MINUTES_PER_DAY % stepsPerDay != 0) {
            stepsPerDay++;
        }
        return MINUTES_PER_DAY / stepsPerDay;
    }

    public Path write(Path file, long seed) {
        try {
            return Files.writeString(file, csv(seed));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String csv(long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        StringBuilder csv = new StringBuilder("id,day,beep,sent");
        IntStream.rangeClosed(1, responses).forEach(u -> csv.append(",y").append(u));
        csv.append(covariate == Covariate.NONE ? "\n" : ",x\n");
        int stepsPerDay = MINUTES_PER_DAY / stepMinutes();
        // What the further options draw comes from a second stream, so that they leave the rest of a seed's data alone.
        Random extra = new Random(new SplittableRandom(~seed).nextLong());
        double[] occasions = DoubleStream.generate(extra::nextGaussian)
                .limit((long) days * stepsPerDay)
                .toArray();
        for (int id = 1; id <= people; id++) {
            Person person = new Person(random, extra);
            for (int step = -STEPS_BEFORE_THE_STUDY; step < days * stepsPerDay && !person.hasLeft; step++) {
                person.advance(!daily || step % stepsPerDay == 0, Math.exp(-fading * Math.max(0, step) / stepsPerDay));
                if (step >= 0 && step % stepsPerDay < beeps && random.nextDouble() >= missedBeeps) {
                    String sent = STAMP.format(FIRST_BEEP.plusMinutes((long) step * stepMinutes()));
                    int day = step / stepsPerDay;
                    int beep = step % stepsPerDay;
                    String answers =
                            person.answers(shift.at(day, beep, person.personal) + occasionSd * occasions[step]);
                    csv.append("P" + id + "," + (day + 1) + "," + (beep + 1) + "," + sent + "," + answers + "\n");
                }
            }
        }
        return csv.toString();
    }

    private final class Person {
        private final Random random;
        private final Random extra;
        private final double[] traits = new double[responses];
        private final double personal;
        private final double ownSd;
        private final double ownEffect;
        private final double ownPhi;

        /** The mean of the normal autoregression that underlies a continuous covariate or a rating. */
        private final double underlyingMean;

        private final double covariateMean;
        private double underlyingDeviation;
        private double x;
        private double[] states = new double[oneFactor ? 1 : responses];
        private double[] earlierStates = states;
        private boolean hasLeft;

        Person(Random random, Random extra) {
            this.random = random;
            this.extra = extra;
            personal = extra.nextGaussian();
            ownSd = Math.exp(logSdSd * extra.nextGaussian());
            ownEffect = effect + effectSd * extra.nextGaussian();
            double standardTrait = random.nextGaussian();
            Arrays.setAll(traits, u -> TRAIT_SD * (u == 0 ? standardTrait : extra.nextGaussian()));
            double drawnPhi;
            do {
                drawnPhi = phi + phiSd * random.nextGaussian();
            } while (phiSd > 0 && Math.abs(drawnPhi) >= 0.99);
            ownPhi = drawnPhi;
            double covariateTrait = covariateTraitSd * correlatedWith(standardTrait, TRAIT_CORRELATION);
            underlyingMean = 4 + covariateTrait;
            covariateMean = switch (covariate) {
                case NONE -> 0;
                case CONTINUOUS -> underlyingMean;
                case RATING -> meanRating();
                case EVENT -> 1 / (1 + Math.exp(0.85 - covariateTrait));
            };
        }

        /** One plus the chance of passing each boundary between two ratings. */
        private double meanRating() {
            double mean = 1;
            for (int rating = 1; rating < RATING_LEVELS; rating++) {
                mean += Erf.erfc((rating + 0.5 - underlyingMean) / Math.sqrt(2)) / 2;
            }
            return mean;
        }

        private double correlatedWith(double standardNormal, double correlation) {
            return correlation * standardNormal + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
        }

        void advance(boolean covariateMoves, double sd) {
            double previous = x - covariateMean;
            if (covariateMoves) {
                advanceCovariate(previous);
            }
            double shared = sharedInnovation == 0 ? 0 : Math.sqrt(sharedInnovation) * extra.nextGaussian();
            double[] next = new double[states.length];
            for (int k = 0; k < next.length; k++) {
                next[k] = ownPhi * states[k]
                        + secondLag * earlierStates[k]
                        + (k == 0
                                ? ownEffect * (x - covariateMean) + laggedEffect * previous
                                : crossLag * states[k - 1])
                        + sd * ownSd * (shared + Math.sqrt(1 - sharedInnovation) * noise.applyAsDouble(random));
            }
            earlierStates = states;
            states = next;
        }

        private void advanceCovariate(double previous) {
            underlyingDeviation = correlatedWith(underlyingDeviation, covariateAutocorrelation);
            x = switch (covariate) {
                case NONE -> 0;
                case CONTINUOUS -> underlyingMean + underlyingDeviation;
                case RATING -> Math.max(1, Math.min(RATING_LEVELS, Math.rint(underlyingMean + underlyingDeviation)));
                case EVENT -> random.nextDouble() < covariateMean + covariateAutocorrelation * previous ? 1 : 0;
            };
        }

        String answers(double addition) {
            double[] values = new double[responses];
            Arrays.setAll(
                    values, u -> traits[u] + states[oneFactor ? 0 : u] + addition + errorSd * random.nextGaussian());
            hasLeft = values[0] > 1 && extra.nextDouble() < dropout;
            String cells = Arrays.stream(values)
                    .mapToObj(value ->
                            String.format(Locale.ROOT, "%.6g", recorded.applyAsDouble(location + scale * value)))
                    .collect(Collectors.joining(","));
            if (covariate == Covariate.NONE) {
                return cells;
            }
            String format = covariate == Covariate.CONTINUOUS ? "%.4f" : "%.0f";
            return cells + "," + (random.nextDouble() < skippedCovariates ? "" : String.format(Locale.ROOT, format, x));
        }
    }
}
