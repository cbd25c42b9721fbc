package org.imagobci.io.live;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.lsl.LslTest;
import org.imagobci.io.lsl.Outlet;
import org.imagobci.io.source.SignalSource.Absence;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A source keeps to one head: the amplifier that it first read, and that amplifier's markers. */
@LslTest
class OwnAmplifierTest {
  @AutoClose private final Lab lab = new Lab();

  private Outlet bed(String name, String sourceId) {
    return lab.publish(
        new StreamFacts(name + lab.tag, "EEG", sourceId, 250, 2, "float32", List.of(), Map.of()));
  }

  private void read(Outlet outlet) {
    lab.connect(outlet);
    lab.deliver(outlet, Lab.noise(100, 2), 2);
  }

  private void assertNotTaken(Outlet outlet) {
    lab.awaitSearches(3, () -> {});
    assertFalse(outlet.awaitConsumer(0));
  }

  @ParameterizedTest
  @CsvSource({
    "a, BedB, b, a",
    "'', BedB, '', ''",
    "serial-1, BedA, serial-2, serial-1",
    "-4294060996428985742, BedB, 77, 8311205526743190004"
  })
  void waitsForItsOwnAmplifierWhileAnotherTakesItsPlace(
      String id, String otherName, String otherId, String idAfterRestart) {
    Outlet own = bed("BedA", id);
    read(own);
    own.close();
    lab.await(() -> lab.absence == Absence.LOST);
    assertNotTaken(bed(otherName, otherId));
    assertEquals(Absence.LOST, lab.absence);
    lab.assertReason("Waiting for it", otherName + lab.tag, "unless you choose it");
    read(bed("BedA", idAfterRestart));
    assertEquals(List.of(id, idAfterRestart), lab.streams.stream().map(s -> s.sourceId()).toList());
  }

  @Test
  void aSourceThatTakesOverKeepsToItUntilAnotherIsChosen() {
    Outlet own = bed("BedA", "a");
    read(own);
    own.close();
    lab.source.close();
    SourceSettings kept = SourceSettings.of(null).keepingTo(lab.source.amplifier());
    Outlet other = bed("BedB", "b");
    lab.listen(kept);
    assertNotTaken(other);
    lab.source.close();
    lab.listen(kept.withStreams("b", null));
    read(other);
    assertEquals("BedB" + lab.tag, lab.source.amplifier().name());
  }

  @Test
  void tellsItsRestartFromATwinOnlyWhileTheTwinIsInSight() {
    Outlet own = bed("Bed", "same");
    read(own);
    Outlet twin = bed("Bed", "same");
    lab.await(
        () -> {
          Lab.send(own, Lab.noise(1, 2), 2, 1, i -> 0);
          LockSupport.parkNanos(2_000_000);
          return !lab.source.amplifier().twins().isEmpty();
        });
    own.close();
    Outlet restart = bed("Bed", "same");
    read(restart);
    assertFalse(twin.awaitConsumer(0));

    twin.close();
    restart.close();
    lab.awaitSearches(2, () -> {});
    Outlet either = bed("Bed", "same");
    lab.await(() -> lab.absence == Absence.UNFIT);
    lab.assertReason("may be either");
    assertFalse(either.awaitConsumer(0));
  }

  @Test
  void neverTakesTheMarkersOfAnAmplifierThatHasNotStartedYet() {
    Outlet foreign = lab.cues("BedA" + lab.tag + "-markers");
    read(bed("BedB", "one-id"));
    lab.await(() -> lab.warnings.toString().contains("--markers"));
    bed("BedA", "one-id");
    assertNotTaken(foreign);
    assertTrue(lab.source.markerStream().isEmpty());
  }

  @Test
  void letsGoOfMarkersOnceAnotherAmplifierShowsTheirSourceId() {
    Outlet foreign = lab.cues("cues" + lab.tag);
    lab.listen(SourceSettings.of("b"));
    lab.connect(bed("BedB", "b"), foreign);
    bed("BedA", "one-id");
    lab.await(() -> lab.source.markerStream().isEmpty());
    lab.awaitSearches(3, () -> {});
    assertTrue(lab.source.markerStream().isEmpty());
  }

  @Test
  void letsGoOfTheMarkersOfAnAmplifierThatNeverSentWhenAnotherIsRead() {
    lab.connect(bed("BedA", "a"), lab.cues("BedA" + lab.tag + "-markers"));
    read(bed("BedB", "b"));
    assertTrue(lab.source.markerStream().isEmpty());
  }

  @Test
  void neverSwitchesToAMarkerStreamThatRanBesideItsOwn() {
    Outlet cues = lab.cues("cues" + lab.tag);
    lab.connect(lab.amplifier("amp"), cues);
    Outlet buttons = lab.cues("buttons" + lab.tag);
    lab.await(() -> lab.warnings.toString().contains("and not from buttons"));
    cues.close();
    assertNotTaken(buttons);
    lab.connect(lab.cues("cues" + lab.tag));
  }
}
