package org.imagobci.core.ring;

import java.lang.invoke.VarHandle;

/**
 * The latest frames of a stream and their times, written by one thread and read by any others. The
 * writer never waits: a reader that falls a whole ring behind is told so. A position counts frames
 * since the stream began.
 */
public final class SampleRing {
  /** What {@link #read} returns for frames that are gone. */
  public static final int OVERWRITTEN = -1;

  private final int width;
  private final int capacity;
  private final double[] values;
  private final double[] stamps;

  /** The end of the write in progress; slots are announced here before they change. */
  private volatile long claimed;

  private volatile long written;

  public SampleRing(int width, int capacityFrames) {
    if (width < 1 || capacityFrames < 1) {
      throw new IllegalArgumentException("a ring of " + capacityFrames + " frames of " + width);
    }
    this.width = width;
    capacity = capacityFrames;
    values = new double[Math.multiplyExact(width, capacityFrames)];
    stamps = new double[capacityFrames];
  }

  public int width() {
    return width;
  }

  public int capacity() {
    return capacity;
  }

  /** How many frames were ever written. */
  public long written() {
    return written;
  }

  /** Appends interleaved frames. Only the writing thread calls this. */
  public void write(double[] frames, double[] times, int count) {
    long start = written;
    claimed = start + count;
    VarHandle.storeStoreFence();
    for (int done = 0; done < count; ) {
      int slot = (int) ((start + done) % capacity);
      int run = Math.min(count - done, capacity - slot);
      System.arraycopy(frames, done * width, values, slot * width, run * width);
      System.arraycopy(times, done, stamps, slot, run);
      done += run;
    }
    written = start + count;
  }

  /** Copies up to {@code max} frames from a position; returns how many, or {@link #OVERWRITTEN}. */
  public int read(long from, int max, double[] frames, double[] times) {
    long end = written;
    if (from < Math.max(0, end - capacity)) {
      return OVERWRITTEN;
    }
    int count = (int) Math.max(0, Math.min(max, end - from));
    for (int done = 0; done < count; ) {
      int slot = (int) ((from + done) % capacity);
      int run = Math.min(count - done, capacity - slot);
      System.arraycopy(values, slot * width, frames, done * width, run * width);
      System.arraycopy(stamps, slot, times, done, run);
      done += run;
    }
    // The copy is good only if the writer had not reached its first slot by the time it ended.
    VarHandle.loadLoadFence();
    return from < claimed - capacity ? OVERWRITTEN : count;
  }
}
