package org.imagobci.calibration.calibrate;

import static org.imagobci.calibration.calibrate.Sessions.calibrate;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.imagobci.calibration.calibrate.Summary.RejectedChannel;
import org.imagobci.calibration.calibrate.Summary.RejectedTrial;
import org.imagobci.calibration.evaluate.Evaluator;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.filter.Band;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CalibratorTest {
  private final Recording run = Sessions.run();
  private final float[][] samples = run.samples();

  private static CalibrationOptions mdm() {
    return new CalibrationOptions().decoder("mdm");
  }

  /** Calibrates auto on the run as it now is, and checks that the model decodes it. */
  private Summary decodes() {
    Calibration calibration = calibrate(new CalibrationOptions(), run);
    assertTrue(calibration.summary().aboveChance(), calibration.verdict());
    Evaluator evaluator =
        new Evaluator(calibration.model(), DecoderSettings.of(AdaptMode.RECENTER));
    evaluator.add(run);
    assertTrue(evaluator.result().accuracy() > 0.85);
    return calibration.summary();
  }

  private static void assertSetAside(Summary summary, String label, String reason) {
    assertEquals(
        List.of(label), summary.rejectedChannels().stream().map(RejectedChannel::label).toList());
    assertTrue(
        summary.rejectedChannels().get(0).reason().contains(reason),
        summary.rejectedChannels().toString());
    assertFalse(summary.channels().contains(label));
  }

  private static void assertRefused(String cause, CalibrationOptions options, Recording... runs) {
    String message =
        assertThrows(ImagoException.class, () -> calibrate(options, runs)).getMessage();
    assertTrue(message.contains(cause), message);
  }

  private static void scale(float[] channel, float factor) {
    for (int i = 0; i < channel.length; i++) {
      channel[i] *= factor;
    }
  }

  @Test
  void setsNothingAsideInACleanRun() {
    Summary summary = decodes();
    assertEquals(30, summary.trials());
    assertEquals(List.of(), summary.rejectedChannels());
    assertEquals(List.of(), summary.rejectedTrials());
  }

  @Test
  void dropsOneChannelAfterAnAverageReference() {
    for (int i = 0; i < run.length(); i++) {
      int at = i;
      double mean =
          Arrays.stream(samples).mapToDouble(channel -> channel[at]).sum() / samples.length;
      Arrays.stream(samples).forEach(channel -> channel[at] -= (float) mean);
    }
    assertSetAside(decodes(), "Fz", "average reference");
  }

  @Test
  void dropsADuplicatedChannel() {
    samples[4] = samples[1].clone();
    assertSetAside(decodes(), "FC4", "copy");
  }

  @Test
  void dropsAChannelThatDiesHalfway() {
    Arrays.fill(samples[3], run.length() / 2, run.length(), 0);
    assertSetAside(decodes(), "FC3", "flat");
  }

  @Test
  void dropsAChannelWithoutValues() {
    Arrays.fill(samples[7], Float.NaN);
    assertSetAside(calibrate(mdm(), run).summary(), "Fz", "missing");
  }

  @Test
  void dropsAWildChannel() {
    Random random = new Random(1);
    IntStream.range(0, run.length())
        .forEach(i -> samples[1][i] += (float) (200 * random.nextGaussian()));
    assertSetAside(calibrate(mdm(), run).summary(), "Cz", "noisy");
  }

  @Test
  void takesVolts() {
    Summary microvolts = calibrate(new CalibrationOptions(), run).summary();
    Arrays.stream(samples).forEach(channel -> scale(channel, 1e-6f));
    Summary volts = decodes();
    assertArrayEquals(microvolts.confusion(), volts.confusion());
    assertTrue(volts.warnings().get(0).contains("volts"));
  }

  @Test
  void namesArtifactTrialsAndStillScoresThem() {
    int pop = (int) ((Sessions.cues(run).get(4).onsetSeconds() + 2) * run.rateHz());
    Arrays.fill(samples[0], pop, pop + 10, 5000);
    int clench = (int) ((Sessions.cues(run).get(20).onsetSeconds() + 1) * run.rateHz());
    Random random = new Random(1);
    for (float[] channel : samples) {
      IntStream.range(clench, clench + 256)
          .forEach(i -> channel[i] += (float) (40 * random.nextGaussian()));
    }
    Summary summary = decodes();
    assertEquals(
        List.of(5, 21), summary.rejectedTrials().stream().map(RejectedTrial::trial).toList());
    assertEquals(30, summary.trials());
  }

  @Test
  void joinsRunsOfOtherRatesOrdersAndChannels() {
    Recording fast = Sessions.run(256, 1, 15);
    List<Channel> channels = new ArrayList<>(fast.channels().subList(0, 7));
    List<float[]> rows = new ArrayList<>(Arrays.asList(fast.samples()).subList(0, 7));
    Collections.reverse(channels);
    Collections.reverse(rows);
    Calibration calibration =
        calibrate(mdm(), run, Sessions.withChannels(fast, channels, rows.toArray(float[][]::new)));
    assertEquals(128, calibration.model().montage().rateHz());
    assertEquals("2 folds of whole runs", calibration.summary().folds());
    assertSetAside(calibration.summary(), "Fz", "absent from run 2");
    assertTrue(calibration.summary().cvAccuracy() > 0.8, calibration.verdict());
  }

  @ParameterizedTest
  @MethodSource("org.imagobci.calibration.calibrate.Decoders#names")
  void shuffledLabelsAreNotAboveChance(String decoder) {
    Summary summary =
        calibrate(new CalibrationOptions().decoder(decoder), Sessions.shuffled(run, 1)).summary();
    assertFalse(summary.aboveChance(), summary.verdict());
    assertEquals(0.5, summary.cvAccuracy(), 0.25);
    assertFalse(summary.advice().isEmpty());
  }

  @Test
  void aSearchFindsImageryAndDoesNotFlatterNoise() {
    Calibration real = calibrate(mdm().search(true), run);
    assertTrue(real.summary().aboveChance(), real.verdict());
    assertTrue(real.model().rules().fromSeconds() >= 1);
    assertTrue(real.summary().choices().containsKey("band"));
    assertFalse(calibrate(mdm().search(true), Sessions.shuffled(run, 2)).summary().aboveChance());
  }

  @Test
  void obeysTheOptions() {
    CalibrationOptions options =
        new CalibrationOptions()
            .channels(List.of("c4", "1"))
            .band(new Band(9, 25))
            .window(2)
            .rate(96)
            .trial(1, 3.5);
    Calibration calibration = calibrate(options, run);
    assertEquals(List.of("C3", "C4"), calibration.summary().channels());
    assertEquals(List.of(new Band(9, 25)), calibration.model().layout().bands());
    assertEquals(2, calibration.model().windowSeconds());
    assertEquals(96, calibration.model().montage().rateHz());
    assertEquals(3.5, calibration.model().rules().toSeconds());
  }

  @Test
  void threeTrialsAClassOnOneChannelAreEnough() {
    CalibrationOptions options = new CalibrationOptions().channels(List.of("C3"));
    assertEquals(6, calibrate(options, Sessions.run(128, 1, 3)).summary().trials());
  }

  @Test
  void parallelFoldsGiveTheSameTemperatureTwice() {
    assertEquals(
        calibrate(new CalibrationOptions(), run).model().classifier().array("weights").get(0),
        calibrate(new CalibrationOptions(), run).model().classifier().array("weights").get(0));
  }

  @Test
  void progressRisesToOneAndCanCancel() {
    List<Double> fractions = new ArrayList<>();
    Calibrator.calibrateRecordings(
        List.of(run), mdm(), (step, fraction) -> fractions.add(fraction));
    assertEquals(fractions.stream().sorted().toList(), fractions);
    assertEquals(1, fractions.get(fractions.size() - 1));
    Progress cancel =
        (step, fraction) -> {
          if (fraction > 0.2) {
            throw new CancellationException();
          }
        };
    assertThrows(
        CancellationException.class,
        () -> Calibrator.calibrateRecordings(List.of(run), mdm(), cancel));
  }

  @Test
  void namesTheCauseOfARefusal() {
    assertRefused("'feet' has no trials", mdm().classes("left=769,feet=771"), run);
    assertRefused("too few usable trials: 2", mdm(), Sessions.run(128, 1, 2));
    assertRefused("no EEG channel 'O9'", mdm().channels(List.of("O9")), run);
    assertRefused("needs a rate above 140 Hz", mdm().band(new Band(8, 70)), run);
    assertRefused("ends before the trial span begins", mdm().trial(5, 6), run);
    Arrays.stream(samples).forEach(channel -> Arrays.fill(channel, 0));
    assertRefused("No channel is usable: C3 is flat", mdm(), run);
  }
}
