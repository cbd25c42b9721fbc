package org.imagobci.io.format;

import java.util.Arrays;

/** Turns frames into one row a channel, a block at a time to spare the processor's cache. */
final class RowFiller {
  private static final int BLOCK_FRAMES = 128;

  private final float[][] rows;
  private final float[] block;
  private int stored;
  private int waiting;

  RowFiller(int channels, long mostFrames) {
    rows = Limits.rows(channels, mostFrames);
    block = new float[BLOCK_FRAMES * channels];
  }

  int frames() {
    return stored + waiting;
  }

  int capacity() {
    return rows[0].length;
  }

  /** Sets a value of the frame under way. */
  void set(int channel, float value) {
    block[waiting * rows.length + channel] = value;
  }

  void endFrame() {
    if (++waiting == BLOCK_FRAMES) {
      store();
    }
  }

  /** Rows that were not filled are shortened one by one, so only one is ever held twice. */
  float[][] finish() {
    store();
    Limits.someSamples(stored);
    for (int channel = 0; channel < rows.length; channel++) {
      if (rows[channel].length != stored) {
        rows[channel] = Arrays.copyOf(rows[channel], stored);
      }
    }
    return rows;
  }

  private void store() {
    for (int channel = 0; channel < rows.length; channel++) {
      float[] row = rows[channel];
      for (int i = 0; i < waiting; i++) {
        row[stored + i] = block[i * rows.length + channel];
      }
    }
    stored += waiting;
    waiting = 0;
  }
}
