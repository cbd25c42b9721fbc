package org.imagobci.io.format;

import org.junit.jupiter.api.Test;

class RecordingsTest extends ReaderTestBase {
  @Test
  void saysWhyAFileIsNoRecording() {
    assertRefused("absent.edf: no such file", () -> Recordings.read(folder.resolve("absent.edf")));
    assertRefused("folder", () -> Recordings.read(folder));
    assertRefused("empty", () -> read(""));
    assertRefused(
        "no rows of numbers", () -> read("Dear reader,\nthis is 1 letter, not a table of EEG.\n"));
    assertRefused("classlabel (1x1)", () -> read(Samples.mat(1)));
    assertRefused("expected EDF", () -> read(new Bytes().text("\u0089PNG").zerosTo(100).toArray()));
  }

  @Test
  void refusesWhatIsPastTheLimits() {
    assertRefused("the limit is 4,096", () -> read("#fs=250\n" + "7,".repeat(5000)));
    assertRefused("at most 100,000", () -> read("# rate = 1000000\n7,2\n3,4\n"));
    assertRefused("characters in a line", () -> read("1,".repeat(600_000)));
    assertRefused("-Xmx", () -> Limits.rows(4096, 1_000_000_000));
  }
}
