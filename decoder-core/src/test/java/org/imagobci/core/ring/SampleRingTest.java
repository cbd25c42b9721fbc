package org.imagobci.core.ring;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class SampleRingTest {
  private final SampleRing ring = new SampleRing(2, 8);
  private final double[] frames = new double[16];
  private final double[] times = new double[8];

  @Test
  void readsAcrossTheWrapAndStopsAtTheNewestFrame() {
    write(6);
    write(5);
    assertEquals(5, ring.read(6, 8, frames, times));
    assertArrayEquals(new double[] {6, 7, 8, 9, 10}, Arrays.copyOf(times, 5));
    assertEquals(21, frames[9]);
    assertEquals(0, ring.read(11, 8, frames, times));
  }

  @Test
  void aWriteLongerThanTheRingKeepsItsEnd() {
    write(21);
    assertEquals(SampleRing.OVERWRITTEN, ring.read(12, 8, frames, times));
    assertEquals(8, ring.read(13, 8, frames, times));
    assertEquals(13, times[0]);
  }

  @Test
  void aReaderThatRacesTheWriterNeverGetsATornFrame() throws InterruptedException {
    write(8);
    Thread writer =
        new Thread(
            () -> {
              while (ring.written() < 2_000_000) {
                write(3);
              }
            });
    writer.start();
    do {
      long from = ring.written() - 8;
      int count = ring.read(from, 8, frames, times);
      for (int i = 0; i < count; i++) {
        assertEquals(from + i, times[i]);
        assertEquals(2 * (from + i) + 1, frames[2 * i + 1]);
      }
    } while (writer.isAlive());
    writer.join();
  }

  /** Each value is its own position in the stream. */
  private void write(int count) {
    long start = ring.written();
    double[] values = new double[2 * count];
    Arrays.setAll(values, i -> 2 * start + i);
    double[] stamps = new double[count];
    Arrays.setAll(stamps, i -> start + i);
    ring.write(values, stamps, count);
  }
}
