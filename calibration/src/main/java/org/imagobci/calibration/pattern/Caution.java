package org.imagobci.calibration.pattern;

/**
 * A reason to doubt that a score comes from the imagery that was asked for.
 *
 * @param brief a clause for the verdict
 * @param finding what was seen, and what it may mean
 * @param advice what to do about it
 */
public record Caution(String brief, String finding, String advice) {}
