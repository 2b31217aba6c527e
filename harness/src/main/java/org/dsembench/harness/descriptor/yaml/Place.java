package org.dsembench.harness.descriptor.yaml;

import org.dsembench.harness.input.InputException;

/** A line of a descriptor, counted from 1. */
public record Place(String file, int line) {
    public InputException error(String message) {
        return InputException.at(file, line, message);
    }
}
