package org.imagobci.calibration.trial;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.replay.Replay;
import org.junit.jupiter.api.Test;

/** The trials that a recording's replay gives a decoder, and so the ones that it is scored on. */
class CueTrackerTest {
  @Test
  void aShortCueEndsWithItsDurationAndAnyOtherWithTheSpan() {
    assertEquals(
        List.of("0 at 1", "end at 3", "1 at 10", "end at 14"),
        follow("left,right", new Event(1, 2, "769"), new Event(10, 0, "770")));
  }

  @Test
  void trialsWaitForTheirEndsOnceThoseHaveComeLate() {
    assertEquals(
        List.of("0 at 1", "end at 5", "1 at 10", "end at 17", "0 at 20", "end at 22"),
        follow(
            "left,right",
            new Event(1, 7, "769"),
            new Event(10, 7, "770"),
            new Event(20, 2, "769")));
  }

  @Test
  void theEndOfAnEventThatOverlapsACueLeavesItsTrialOpen() {
    assertEquals(
        List.of("0 at 3", "end at 7", "1 at 10", "end at 14"),
        follow(
            "left,right",
            new Event(1, 3, "cross"),
            new Event(3, 0, "769"),
            new Event(10, 4, "770"),
            new Event(11, 1, "blink")));
  }

  @Test
  void anotherTaskIsNotTakenForRest() {
    assertEquals(
        List.of("0 at 0", "end at 4", "other at 4", "1 at 12", "end at 16"),
        follow(
            "rest=T0,right=T2",
            new Event(0, 4, "T0"),
            new Event(4, 4, "T1"),
            new Event(12, 0, "T2")));
    assertEquals(
        List.of("other at 8"), follow("left,right", new Event(2, 0, "T0"), new Event(8, 0, "771")));
  }

  private static List<String> follow(String classes, Event... events) {
    Recording recording =
        new Recording("test", 1, List.<Channel>of(), new float[0][], List.of(events), List.of());
    CueTracker tracker = new CueTracker(CueCodes.parse(classes, 0.5, 4));
    Replay.markers(recording).forEach(each -> tracker.marker(each.onsetSeconds(), each.code()));
    List<String> seen = new ArrayList<>();
    for (int second = 0; second < 40; second++) {
      String when = " at " + second;
      tracker.advance(
          second + 0.01,
          new CueTracker.Listener() {
            @Override
            public void started(int label, double secondsAgo) {
              seen.add(label + when);
            }

            @Override
            public void ended() {
              seen.add("end" + when);
            }

            @Override
            public void otherTask(double secondsAgo) {
              seen.add("other" + when);
            }
          });
    }
    return seen;
  }
}
