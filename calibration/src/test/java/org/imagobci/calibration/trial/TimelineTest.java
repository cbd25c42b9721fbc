package org.imagobci.calibration.trial;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.imagobci.core.ImagoException;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.io.recording.Event;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Finding trials among a recording's events and live markers. */
class TimelineTest {
  private static final TrialRules RULES = CueCodes.discover(List.of("769", "770"), 0.5, 4);

  @ParameterizedTest
  @ValueSource(
      strings = {"769", " 769.000000000000000", "OVTK_GDF_Left", "LEFT", "S769", "Stimulus/S 769"})
  void everySpellingOfACueIsTheSameCue(String code) {
    assertEquals(0, CueCodes.classOf(RULES, code));
  }

  @Test
  void theUsersCodesOutrankTheKnownOnes() {
    assertEquals(1, CueCodes.classOf(CueCodes.parse("left=770,right=769", 0.5, 4), "769"));
  }

  @Test
  void unknownCodesAreListedInTheError() {
    String message =
        assertThrows(
                ImagoException.class, () -> CueCodes.discover(List.of("T0", "T0", "T1"), 0.5, 4))
            .getMessage();
    assertTrue(message.contains("T0 (2), T1 (1)") && message.contains("--classes"), message);
  }

  @Test
  void aTrialEndsByItsDurationItsEndMarkerTheNextCueOrTheRules() {
    Timeline timeline =
        timeline(
            new Event(10, 2, "769"),
            at(20, "770"),
            at(26, "800"),
            at(30, "769"),
            at(33, "771"),
            at(50, "770"));
    assertEquals(
        List.of(12.0, 26.0, 33.0, 54.0),
        timeline.trials().stream().map(Trial::endSeconds).toList());
    assertTrue(timeline.atRest(15));
    assertFalse(timeline.atRest(35), "imagery of a class that the model lacks is no rest");
  }

  @Test
  void aHeldTriggerIsOneCue() {
    Timeline timeline =
        timeline(
            IntStream.range(0, 20).mapToObj(i -> at(10 + i / 16.0, "769")).toArray(Event[]::new));
    assertEquals(List.of(new Trial(0, 10, 14, false)), timeline.trials());
  }

  @Test
  void aRejectionMarksOnlyItsOwnTrial() {
    Timeline timeline =
        timeline(at(8, "1023"), at(8, "768"), at(10, "769"), at(18, "768"), at(20, "770"));
    assertEquals(List.of(true, false), timeline.trials().stream().map(Trial::rejected).toList());
  }

  @Test
  void liveMarkersWaitForTheSignal() {
    List<String> told = new ArrayList<>();
    CueTracker.Listener listener =
        new CueTracker.Listener() {
          @Override
          public void started(int label, double secondsAgo) {
            told.add(label + " " + secondsAgo);
          }

          @Override
          public void ended() {
            told.add("end");
          }
        };
    CueTracker tracker = new CueTracker(RULES);
    tracker.marker(20, "770");
    tracker.marker(10, "769");
    tracker.marker(22, "800");
    tracker.advance(9, listener);
    assertEquals(List.of(), told);
    IntStream.of(11, 15, 21, 23).forEach(time -> tracker.advance(time, listener));
    assertEquals(List.of("0 1.0", "end", "1 1.0", "end"), told);
  }

  private static Event at(double seconds, String code) {
    return new Event(seconds, 0, code);
  }

  private static Timeline timeline(Event... events) {
    return new Timeline(List.of(events), RULES, 100);
  }
}
