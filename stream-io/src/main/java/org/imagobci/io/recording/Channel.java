package org.imagobci.io.recording;

/**
 * One channel of a stream or recording.
 *
 * @param unit {@code uV} for any voltage, whose values are then microvolts; otherwise the source's
 *     own word, or empty
 * @param eeg false for triggers, counters, EOG, accelerometers and the like
 */
public record Channel(String label, String unit, boolean eeg) {
  public static final String MICROVOLTS = "uV";
}
