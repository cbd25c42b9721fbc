package org.imagobci.io.simulate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.ImagoException;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.View;
import org.imagobci.core.covariance.WindowEstimator;
import org.imagobci.core.filter.Band;
import org.imagobci.core.geometry.Spd;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatedEegTest {
  private static final double RATE = 128;

  /** Each class's trials, as 8 to 30 Hz covariances from 1 to 4 s after the cue. */
  private static List<List<DMatrixRMaj>> trials(
      SimulatedEeg person, List<String> classes, int each) {
    Recording run = SimulatedSession.record(person, each, classes, each);
    int channels = run.channels().size();
    Layout layout = new Layout((int) RATE, List.of(new View(new Band(8, 30), 3, 0)), 0.01);
    WindowEstimator estimator = new WindowEstimator(layout, channels, RATE);
    List<List<DMatrixRMaj>> trials = new ArrayList<>();
    classes.forEach(label -> trials.add(new ArrayList<>()));
    double[] second = new double[layout.hopSamples() * channels];
    int from = 0;
    for (Event cue : run.events().stream().filter(event -> event.durationSeconds() > 0).toList()) {
      for (; from < (cue.onsetSeconds() + 4) * RATE; from += layout.hopSamples()) {
        run.copyFrames(from, layout.hopSamples(), second);
        estimator.push(second, 0, layout.hopSamples());
      }
      String label =
          cue.code().equals("rest")
              ? "rest"
              : SimulatedEeg.CLASSES.get(Integer.parseInt(cue.code()) - 769);
      trials.get(classes.indexOf(label)).add(estimator.window()[0].copy());
    }
    return trials;
  }

  private static double accuracy(List<DMatrixRMaj> means, List<List<DMatrixRMaj>> trials) {
    int right = 0;
    for (int label = 0; label < means.size(); label++) {
      for (DMatrixRMaj trial : trials.get(label)) {
        double[] distances = means.stream().mapToDouble(m -> Spd.distance(m, trial)).toArray();
        right += distances[label] == Arrays.stream(distances).min().orElseThrow() ? 1 : 0;
      }
    }
    return (double) right / (means.size() * trials.get(0).size());
  }

  @ParameterizedTest
  @CsvSource({"8, 4", "16, 2", "64, 4"})
  void isClearlyButNotPerfectlyDecodableUntilTheCapMoves(int channels, int count) {
    SimulationSettings settings = SimulationSettings.of(channels, RATE);
    List<String> classes = SimulatedEeg.CLASSES.subList(0, count);
    List<DMatrixRMaj> means =
        trials(new SimulatedEeg(settings, 1), classes, 15).stream().map(Spd::mean).toList();
    SimulatedEeg nextDay = new SimulatedEeg(settings, 2);
    double before = accuracy(means, trials(nextDay, classes, 80 / count));
    nextDay.shift();
    double after = accuracy(means, trials(nextDay, classes, 40 / count));
    assertTrue(before > 0.8 && before < 0.99, "before the shift: " + before);
    assertTrue(after < 0.75, "after the shift: " + after);
  }

  @ParameterizedTest
  @CsvSource({
    "TRIES, left, true",
    "TRIES, rest, true",
    "BOTH_SIDES, left, false",
    "BOTH_SIDES, rest, true",
    "NEVER_TRIES, rest, false",
    "FAINT, rest, false"
  })
  void theEffortDecidesWhatTheRightHandCanBeToldFrom(
      SimulatedEffort effort, String other, boolean told) {
    SimulationSettings settings = SimulationSettings.of(8, RATE);
    SimulatedPerson person = SimulatedPerson.of(4, effort);
    List<String> classes = List.of("right", other);
    List<DMatrixRMaj> means =
        trials(new SimulatedEeg(settings, 1, person), classes, 15).stream().map(Spd::mean).toList();
    double accuracy = accuracy(means, trials(new SimulatedEeg(settings, 2, person), classes, 40));
    assertTrue(told ? accuracy > 0.85 : accuracy < 0.65, "accuracy: " + accuracy);
  }

  @Test
  void eachSeedIsAnotherPersonWhoseMuAndBetaFallMostOppositeTheHand() {
    SimulationSettings settings = new SimulationSettings(List.of("C3", "C4"), RATE);
    Set<Double> restingPowers = new HashSet<>();
    for (int seed = 0; seed < 5; seed++) {
      SimulatedEeg eeg =
          new SimulatedEeg(settings, 1, SimulatedPerson.of(seed, SimulatedEffort.TRIES));
      List<DMatrixRMaj> means =
          trials(eeg, List.of("right", "rest"), 30).stream().map(Spd::mean).toList();
      double opposite = means.get(0).get(0, 0) / means.get(1).get(0, 0);
      double sameSide = means.get(0).get(1, 1) / means.get(1).get(1, 1);
      assertTrue(opposite < 0.7 && opposite < sameSide - 0.1, opposite + " and " + sameSide);
      restingPowers.add(means.get(1).get(0, 0));
    }
    assertEquals(5, restingPowers.size());
  }

  @Test
  void theCapCanPassToSomeoneElse() {
    SimulatedEeg eeg = new SimulatedEeg(new SimulationSettings(List.of("C3", "C4"), RATE), 1);
    double before = Spd.mean(trials(eeg, List.of("rest"), 5).get(0)).get(0, 0);
    eeg.passTo(SimulatedPerson.of(1, SimulatedEffort.FAINT));
    double after = Spd.mean(trials(eeg, List.of("rest"), 5).get(0)).get(0, 0);
    assertTrue(after < before / 2, before + " then " + after);
  }

  @Test
  void anUnpluggedElectrodeGoesFlatAndLeavesTheOthersAlone() {
    SimulatedEeg eeg = new SimulatedEeg(SimulationSettings.DEFAULT, 3);
    eeg.unplug("C3", 2);
    float[][] unplugged = SimulatedSession.record(eeg, 3, List.of("left"), 1).samples();
    float[][] plain =
        SimulatedSession.record(SimulationSettings.DEFAULT, 3, List.of("left"), 1).samples();
    assertEquals(500, Arrays.mismatch(plain[0], unplugged[0]));
    assertEquals(unplugged[0][500], unplugged[0][2000]);
    assertArrayEquals(plain[1], unplugged[1]);
    assertThrows(ImagoException.class, () -> eeg.unplug("C33", 0));
  }

  @Test
  void givesTheSameSamplesInChunksOfAnySize() {
    double[] whole = new double[16 * 100];
    double[] rest = new double[16 * 93];
    new SimulatedEeg(SimulationSettings.DEFAULT, 3).next(whole, 100);
    SimulatedEeg again = new SimulatedEeg(SimulationSettings.DEFAULT, 3);
    again.next(rest, 7);
    again.next(rest, 93);
    assertArrayEquals(Arrays.copyOfRange(whole, 16 * 7, whole.length), rest);
  }

  @Test
  void shiftsAtTheSampleItIsToldTo() {
    SimulatedEeg later = new SimulatedEeg(SimulationSettings.DEFAULT, 3);
    later.shiftAfter(2);
    float[] shifted = SimulatedSession.record(later, 3, List.of("left"), 1).samples()[0];
    float[] plain =
        SimulatedSession.record(SimulationSettings.DEFAULT, 3, List.of("left"), 1).samples()[0];
    assertEquals(500, Arrays.mismatch(plain, shifted));
  }

  @Test
  void refusesWhatItCannotSimulate() {
    assertThrows(ImagoException.class, () -> SimulationSettings.of(65, 250));
    assertThrows(
        ImagoException.class,
        () -> SimulatedSession.record(SimulationSettings.DEFAULT, 1, List.of("singing"), 1));
  }
}
