package org.imagobci.io.source;

/** Live EEG and its markers. One thread polls it, and the listener is called on that thread. */
public interface SignalSource extends AutoCloseable {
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

  /** Blocks until there is something to report or about a quarter of a second has passed. */
  void poll(Listener listener);

  /** The present time on the clock of samples and markers. Any thread may ask. */
  double now();

  @Override
  void close();
}
