package org.dsembench.harness.schedule;

/** A sampler that is another implementation of a known one. Unless a descriptor lists it, it takes that one's entry. */
public interface Counterpart {
    /** The label whose settings and initial values it takes. */
    String original();
}
