package org.dsembench.samplers.adaptive.coordinates;

import java.util.List;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;

/** The coordinates that suit the posterior given one value of a {@link VarianceRatio}'s anchor. They are immutable. */
public final class Knot {
    /**
     * What a {@link StandardisedDensity} has been fitted to.
     *
     * @param persons the participants' {@link Standardisation#constants}
     * @param times the timepoints' constants
     */
    record Fit(VarianceRatio ratio, List<ParameterTransform> transforms, LaneArray persons, LaneArray times) {}

    private final double anchor;
    final Fit fit;

    /** The centre of the dense part of the {@link Whitening}, whose first coordinates are the parameters'. */
    final double[] centre;

    /**
     * The root is lower triangular with a positive diagonal. So a whitened coordinate means much the same at neighbouring
     * knots, and every root between them is invertible.
     */
    final DMatrixRMaj root;

    private Knot(double anchor, Fit fit, double[] centre, DMatrixRMaj root) {
        this.anchor = anchor;
        this.fit = fit;
        this.centre = centre;
        this.root = root;
    }

    /** A knot with the covariance RR', for any square root R. */
    static Knot of(double anchor, Fit fit, double[] centre, DMatrixRMaj root) {
        QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr();
        qr.decompose(CommonOps_DDRM.transpose(root, null));
        DMatrixRMaj lower = CommonOps_DDRM.transpose(qr.getR(null, true), null);
        double[] signs = IntStream.range(0, centre.length)
                .mapToDouble(k -> Math.signum(lower.get(k, k)))
                .toArray();
        CommonOps_DDRM.multCols(lower, signs);
        return new Knot(anchor, fit, centre, lower);
    }

    public double anchor() {
        return anchor;
    }

    /** The mean of each dense coordinate given the anchor. */
    public double[] means() {
        return centre.clone();
    }

    /** The variance of each dense coordinate given the anchor. */
    public double[] variances() {
        return CommonOps_DDRM.sumRows(CommonOps_DDRM.elementMult(root, root, null), null).data;
    }

    /** Estimates the derivative of the centre with respect to the anchor, by the regression on the log ratio. */
    public double[] tangent() {
        DMatrixRMaj weights = DMatrixRMaj.wrap(centre.length, 1, fit.ratio.shearedWeights(centre.length));
        DMatrixRMaj whitened = CommonOps_DDRM.multTransA(root, weights, null);
        return CommonOps_DDRM.mult(1 / CommonOps_DDRM.dot(whitened, whitened), root, whitened, null).data;
    }

    /** Estimates that derivative by the line to another knot's centre, under this knot's transforms. */
    public double[] secantTo(Knot other) {
        double[] slopes = other.means();
        for (int k = 0; k < slopes.length; k++) {
            if (k < fit.transforms.size()) {
                double value = other.fit.transforms.get(k).constrain(slopes[k]);
                slopes[k] = fit.transforms.get(k).unconstrain(value);
            }
            slopes[k] = (slopes[k] - centre[k]) / (other.anchor - anchor);
        }
        return slopes;
    }

    /** This knot with its anchor moved by a step, and its centre moved along with it. */
    public Knot shifted(double step, double[] slopes) {
        return new Knot(anchor + step, fit, combination(1, centre, step, slopes), root);
    }

    /** The interpolation between this knot and another. Beyond them, only the centre is extrapolated. */
    public Knot towards(Knot other, double newAnchor) {
        double fraction = (newAnchor - anchor) / (other.anchor - anchor);
        double within = Math.max(0, Math.min(1, fraction));
        List<ParameterTransform> transforms = IntStream.range(0, fit.transforms.size())
                .mapToObj(k -> fit.transforms.get(k).towards(other.fit.transforms.get(k), within))
                .toList();
        return new Knot(
                newAnchor,
                new Fit(
                        fit.ratio,
                        transforms,
                        fit.persons.towards(other.fit.persons, within),
                        fit.times.towards(other.fit.times, within)),
                combination(1 - fraction, centre, fraction, other.centre),
                CommonOps_DDRM.add(1 - within, root, within, other.root, null));
    }

    /** The logarithm of the root's determinant. It is the only term that differs between knots and that a density leaves out. */
    public double logDeterminant() {
        double sum = 0;
        for (int k = 0; k < centre.length; k++) {
            sum += Math.log(root.get(k, k));
        }
        return sum;
    }

    private static double[] combination(double a, double[] x, double b, double[] y) {
        return IntStream.range(0, x.length)
                .mapToDouble(k -> a * x[k] + b * y[k])
                .toArray();
    }
}
