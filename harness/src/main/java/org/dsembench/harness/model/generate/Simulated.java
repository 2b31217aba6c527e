package org.dsembench.harness.model.generate;

import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Point;

/** A dataset, and the parameters, deviations and states that it came from. */
public record Simulated(Dataset data, Point truth) {}
