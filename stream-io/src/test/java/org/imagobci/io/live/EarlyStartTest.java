package org.imagobci.io.live;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imagobci.io.lsl.Outlet;
import org.imagobci.io.lsl.Sighting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class EarlyStartTest {
  @Test
  void aNamedStreamThatHasLongBeenThereIsReadWithItsMarkersAndNoFurtherSearch() {
    CompletableFuture<List<Sighting>> searchEnds = new CompletableFuture<>();
    try (Lab lab = new Lab()) {
      Outlet amplifier = lab.amplifier("amp");
      Outlet cues = lab.cues("cues" + lab.tag);
      List<Sighting> seen = established(lab, 2);
      lab.source =
          new LslSource(
              SourceSettings.of("amp" + lab.tag), lab.warnings::add, searchEnds::join, () -> seen);
      try {
        lab.connect(amplifier, cues);
        assertEquals("amp" + lab.tag, lab.stream().name());
      } finally {
        searchEnds.complete(List.of());
      }
    }
  }

  @Test
  void lookingAheadFindsTheStreamsButTakesNoSignalBeforeThePoll() {
    try (Lab lab = new Lab()) {
      Outlet amplifier = lab.amplifier("amp");
      Outlet cues = lab.cues("cues" + lab.tag);
      lab.listen(SourceSettings.of("amp" + lab.tag), established(lab, 2));
      lab.source.lookAhead();
      assertTrue(cues.awaitConsumer(60));
      assertFalse(amplifier.awaitConsumer(0.5));
      lab.connect(amplifier);
      lab.deliver(amplifier, Lab.noise(200, 2), 2);
      assertEquals(200, lab.frames.size());
    }
  }

  @Test
  void anUnnamedOneStillWaitsForAnAmplifierThatTheFirstSearchMissed() {
    try (Lab lab = new Lab()) {
      lab.amplifier("first");
      List<Sighting> seen = established(lab, 1);
      lab.amplifier("second");
      lab.listen(SourceSettings.of(null), seen);
      lab.await(() -> lab.reason.contains("Several EEG streams"));
      assertTrue(lab.streams.isEmpty());
    }
  }

  private static List<Sighting> established(Lab lab, int count) {
    List<Sighting> seen = new ArrayList<>();
    while (seen.size() < count) {
      seen = new ArrayList<>(Sighting.search(0.7));
      seen.removeIf(each -> !each.name().contains(lab.tag) || each.ageSeconds(0) <= 1);
    }
    return seen;
  }
}
