package org.dsembench.samplers.statespace;

import org.ejml.data.DMatrixRMaj;

/**
 * One step of Theorem 1's state equation: the new state is {@code matrix} times the old one, plus {@code intercept},
 * plus {@code noise} times independent standard normals.
 */
record StateEquation(DMatrixRMaj matrix, DMatrixRMaj intercept, DMatrixRMaj noise) {}
