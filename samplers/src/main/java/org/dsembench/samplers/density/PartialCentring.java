package org.dsembench.samplers.density;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.CompileTime;
import org.dsembench.samplers.compile.CentringKernels;
import org.dsembench.samplers.compile.jvm.Jit;
import org.dsembench.samplers.compile.layout.Bounds;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;

/**
 * A posterior whose random effects are centred to any degree c from 0 to 1 (Gorinova, Moore and Hoffman 2020). For an effect
 * μ + τz, the coordinate is w = cμ + τᶜz. So 0 gives the deviate z, and 1 the effect itself. All other coordinates keep
 * their places and meanings.
 *
 * <pre>{@code
 * PartialCentring centring = new PartialCentring(Posterior.marginal(problem));
 * centring.warm();
 * return chain -> TunedNuts.sample(centring.density(effect -> effect.name().equals("nu") ? 1 : 0), settings, chain);
 * }</pre>
 */
public final class PartialCentring {
    private static final List<Level> LEVELS = List.of(Level.PERSON, Level.TIME);

    private final Posterior posterior;
    private final List<CentringKernels> levels;

    /** Generates the code, which serves every degree of centring. Chains can share it. */
    public PartialCentring(Posterior posterior) {
        this.posterior = posterior;
        levels = CompileTime.exempt(() -> LEVELS.stream()
                .map(level -> new CentringKernels(posterior.problem().model(), level))
                .toList());
    }

    /** Waits until this code and the posterior's run at full speed, and says whether any of it was new. */
    public boolean warm() {
        boolean isNew = Jit.compile(
                levels.stream().flatMap(level -> level.kernels().stream()).toList());
        return posterior.warm() || isNew;
    }

    /** A density for one chain, with the coordinates of {@link Posterior#map()}. */
    public CentredDensity density(ToDoubleFunction<PositionMap.RandomEffect> degree) {
        return new CentredDensity(posterior.density(), posterior.map(), degree);
    }

    /** A density for one chain, with the coordinates of {@link Posterior#paddedMap()}. */
    public CentredDensity paddedDensity(ToDoubleFunction<PositionMap.RandomEffect> degree) {
        return new CentredDensity(posterior.paddedDensity(), posterior.paddedMap(), degree);
    }

    /** The posterior density of the partly centred coordinates, with the Jacobian. */
    public final class CentredDensity implements ModelDensity {
        private final ModelDensity nonCentred;
        private final int[] parameterCoordinates;
        private final Prior[] priors;
        private final double[] parameters;
        private final double[] parameterGradient;
        private final double[] inner;
        private final List<CentringKernels.Memory> memories;

        private CentredDensity(
                ModelDensity nonCentred, PositionMap map, ToDoubleFunction<PositionMap.RandomEffect> degree) {
            this.nonCentred = nonCentred;
            parameterCoordinates =
                    map.parameters().stream().mapToInt(Integer::intValue).toArray();
            priors = posterior.problem().model().parameters().stream()
                    .map(Parameter::prior)
                    .toArray(Prior[]::new);
            parameters = new double[priors.length];
            parameterGradient = new double[priors.length];
            inner = new double[nonCentred.dimension()];
            memories = LEVELS.stream()
                    .filter(level -> !posterior.problem().model().effects(level).isEmpty())
                    .map(level -> {
                        List<PositionMap.RandomEffect> effects = map.effects().stream()
                                .filter(effect -> effect.level() == level)
                                .toList();
                        return levels.get(LEVELS.indexOf(level))
                        .new Memory(
                                posterior.problem().data(),
                                parameters,
                                effects.stream().mapToDouble(degree).toArray(),
                                effects.stream()
                                        .map(PositionMap.RandomEffect::deviates)
                                        .toList());
                    })
                    .toList();
        }

        @Override
        public int dimension() {
            return inner.length;
        }

        @Override
        public boolean isIdle(int coordinate) {
            return nonCentred.isIdle(coordinate);
        }

        @Override
        public double evaluate(double[] position, double[] gradient) {
            double logDensity = decentre(position) + nonCentred.evaluate(inner, gradient);
            Arrays.fill(parameterGradient, 0);
            for (CentringKernels.Memory memory : memories) {
                memory.reverse(gradient, parameterGradient);
            }
            for (int k = 0; k < priors.length; k++) {
                gradient[parameterCoordinates[k]] += parameterGradient[k] * Bounds.slope(priors[k], parameters[k]);
            }
            return logDensity;
        }

        @Override
        public double evaluateWithoutGradient(double[] position) {
            return decentre(position) + nonCentred.evaluateWithoutGradient(inner);
        }

        /** The same initial values as the non-centred density has, in these coordinates. */
        @Override
        public double[] start(UniformRandomProvider random) {
            return centre(nonCentred.start(random));
        }

        @Override
        public void record(double[] position, Chain chain) {
            decentre(position);
            nonCentred.record(inner, chain);
        }

        /** The position in these coordinates that means the same as a non-centred position. */
        public double[] centre(double[] nonCentredPosition) {
            double[] position = nonCentredPosition.clone();
            constrain(position);
            memories.forEach(memory -> memory.toCentred(position));
            return position;
        }

        /** Puts the non-centred position in {@link #inner}, and returns the logarithm of the Jacobian. */
        private double decentre(double[] position) {
            System.arraycopy(position, 0, inner, 0, inner.length);
            constrain(position);
            double logJacobian = 0;
            for (CentringKernels.Memory memory : memories) {
                logJacobian += memory.toDeviates(inner);
            }
            return logJacobian;
        }

        private void constrain(double[] position) {
            for (int k = 0; k < priors.length; k++) {
                parameters[k] = Bounds.constrain(priors[k], position[parameterCoordinates[k]]);
            }
        }
    }
}
