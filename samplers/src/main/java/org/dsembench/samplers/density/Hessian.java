package org.dsembench.samplers.density;

/**
 * Products of a log density's Hessian with vectors, each from two gradients by a central difference. They are good to about
 * six digits, and the matrix is never formed. One thread uses it at a time.
 */
public final class Hessian {
    /** The cube root of the precision of a double, which balances the difference's truncation against its rounding. */
    private static final double STEP = Math.cbrt(Math.ulp(1.0));

    private final Density density;
    private final double[] shifted;
    private final double[] ahead;
    private final double[] behind;

    public Hessian(Density density) {
        this.density = density;
        shifted = new double[density.dimension()];
        ahead = new double[shifted.length];
        behind = new double[shifted.length];
    }

    /** Overwrites {@code product} with the Hessian at the position times the vector. They may be the same array. */
    public void multiply(double[] position, double[] vector, double[] product) {
        // The shift moves no coordinate x by more than STEP × max(1, |x|).
        double longest = 0;
        for (int k = 0; k < shifted.length; k++) {
            longest = Math.max(longest, Math.abs(vector[k]) / Math.max(1, Math.abs(position[k])));
        }
        double length = longest == 0 ? STEP : STEP / longest;
        gradient(position, length, vector, ahead);
        gradient(position, -length, vector, behind);
        for (int k = 0; k < shifted.length; k++) {
            product[k] = (ahead[k] - behind[k]) / (2 * length);
        }
    }

    private void gradient(double[] position, double length, double[] vector, double[] gradient) {
        for (int k = 0; k < shifted.length; k++) {
            shifted[k] = position[k] + length * vector[k];
        }
        density.evaluate(shifted, gradient);
    }
}
