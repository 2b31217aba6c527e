package org.dsembench.harness.io.yaml;

import org.dsembench.harness.io.InputException;

/** A line of a descriptor, counted from 1. */
public record SourceLine(String file, int line) {
    public InputException error(String message) {
        return InputException.at(file, line, message);
    }
}
