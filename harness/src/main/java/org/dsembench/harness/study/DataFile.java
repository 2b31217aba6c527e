package org.dsembench.harness.study;

/**
 * A user's file that serves as one replicate's data.
 *
 * @param path the file's absolute path when it was read
 * @param checksum the checksum of the dataset that the file gave when the study was planned
 */
public record DataFile(String path, String checksum) {}
