package org.imagobci.io.recording;

/**
 * A marker or annotation, timed from the recording's first sample. The duration is 0 where none is
 * known.
 */
public record Event(double onsetSeconds, double durationSeconds, String code) {}
