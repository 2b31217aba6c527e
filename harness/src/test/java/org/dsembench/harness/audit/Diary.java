package org.dsembench.harness.audit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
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
 * stamp, with the beeps {@link #stepMinutes()} apart from 09:00.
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
        StringBuilder csv = new StringBuilder("id,day,beep,sent,y1" + (covariate == Covariate.NONE ? "\n" : ",x\n"));
        int stepsPerDay = MINUTES_PER_DAY / stepMinutes();
        for (int id = 1; id <= people; id++) {
            Person person = new Person(random);
            for (int step = -STEPS_BEFORE_THE_STUDY; step < days * stepsPerDay; step++) {
                person.advance(!daily || step % stepsPerDay == 0);
                if (step >= 0 && step % stepsPerDay < beeps && random.nextDouble() >= missedBeeps) {
                    String sent = STAMP.format(FIRST_BEEP.plusMinutes((long) step * stepMinutes()));
                    csv.append("P%d,%d,%d,%s,%s\n"
                            .formatted(id, step / stepsPerDay + 1, step % stepsPerDay + 1, sent, person.answers()));
                }
            }
        }
        return csv.toString();
    }

    private final class Person {
        private final Random random;
        private final double trait;
        private final double ownPhi;

        /** The mean of the normal autoregression that underlies a continuous covariate or a rating. */
        private final double underlyingMean;

        private final double covariateMean;
        private double underlyingDeviation;
        private double x;
        private double state;

        Person(Random random) {
            this.random = random;
            double standardTrait = random.nextGaussian();
            trait = TRAIT_SD * standardTrait;
            double drawnPhi;
            do {
                drawnPhi = phi + phiSd * random.nextGaussian();
            } while (Math.abs(drawnPhi) >= 0.99);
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

        void advance(boolean covariateMoves) {
            double previous = x - covariateMean;
            if (covariateMoves) {
                advanceCovariate(previous);
            }
            state = ownPhi * state + effect * (x - covariateMean) + laggedEffect * previous + random.nextGaussian();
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

        String answers() {
            double response = location + scale * (trait + state + errorSd * random.nextGaussian());
            String cells = String.format(Locale.ROOT, "%.6g", response);
            if (covariate == Covariate.NONE) {
                return cells;
            }
            String format = covariate == Covariate.CONTINUOUS ? "%.4f" : "%.0f";
            return cells + "," + (random.nextDouble() < skippedCovariates ? "" : String.format(Locale.ROOT, format, x));
        }
    }
}
