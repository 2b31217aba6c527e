package org.dsembench.samplers.approximate;

/** Arithmetic on whole positions. */
final class Vectors {
    private Vectors() {}

    /**
     * The dot product, over the length of {@code a}. It keeps four partial sums, since Java may not reorder a single
     * one.
     */
    static double dot(double[] a, double[] b) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int k = 0;
        for (; k + 3 < a.length; k += 4) {
            first += a[k] * b[k];
            second += a[k + 1] * b[k + 1];
            third += a[k + 2] * b[k + 2];
            fourth += a[k + 3] * b[k + 3];
        }
        for (; k < a.length; k++) {
            first += a[k] * b[k];
        }
        return (first + second) + (third + fourth);
    }

    /** Adds a multiple of a vector to the target. */
    static void add(double[] target, double factor, double[] vector) {
        for (int k = 0; k < target.length; k++) {
            target[k] += factor * vector[k];
        }
    }

    /** A new vector, a + factor × b. */
    static double[] plus(double[] a, double factor, double[] b) {
        double[] sum = a.clone();
        add(sum, factor, b);
        return sum;
    }

    /** A new vector of the products of corresponding elements. */
    static double[] times(double[] a, double[] b) {
        double[] product = new double[a.length];
        for (int k = 0; k < a.length; k++) {
            product[k] = a[k] * b[k];
        }
        return product;
    }
}
