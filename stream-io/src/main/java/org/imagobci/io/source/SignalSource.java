package org.imagobci.io.source;

import org.jspecify.annotations.Nullable;

/** Live EEG and its markers. One thread polls it, and the listener is called on that thread. */
public interface SignalSource extends AutoCloseable {
  /** Signal that is older than this must fire no command. */
  double STALE_SECONDS = 0.5;

  /** Why no samples are arriving. */
  enum Absence {
    /** No stream has been found yet. */
    WAITING,
    /** The stream stalled or ended; it is being looked for again. */
    LOST,
    /** Several streams match, or the one that does cannot be used. */
    UNFIT
  }

  /** What a source reports. All times are seconds on {@link SignalSource#now}'s clock. */
  interface Listener {
    /** A stream began, or began again; its samples count from zero. */
    void connected(StreamDescription stream);

    /**
     * How much later than usual the last of the next frames has come, by its stamp. A source that
     * never says has fresh samples.
     */
    default void age(double seconds) {}

    /**
     * New frames, each one value a channel, with EEG in microvolts. The arrays are reused.
     *
     * @param arrivalNanos {@link System#nanoTime} when they reached this process
     * @param backlog how many more frames are already waiting behind these
     */
    void samples(double[] frames, double[] times, int count, long arrivalNanos, int backlog);

    /**
     * A marker from the marker stream or a trigger channel. It may come before or after the samples
     * of its time.
     */
    void marker(double time, String code);

    /** About this many samples never arrived before the next ones. */
    void gap(long missingSamples);

    /** Called when the absence or its reason changes. */
    void absent(Absence absence, String reason);
  }

  /** Begins to look for the signal ahead of the first poll. It does not wait, and takes none. */
  default void lookAhead() {}

  /** Blocks until there is something to report or about a quarter of a second has passed. */
  void poll(Listener listener);

  /** The present time on the clock of samples and markers. Any thread may ask. */
  double now();

  /** The amplifier that has been read and is kept to, or null. Any thread may ask, at any time. */
  default @Nullable KnownAmplifier amplifier() {
    return null;
  }

  /** Says whether 0 cues a class, where it otherwise releases a trigger. Any thread may. */
  default void zeroIsCode(boolean cues) {}

  @Override
  void close();
}
