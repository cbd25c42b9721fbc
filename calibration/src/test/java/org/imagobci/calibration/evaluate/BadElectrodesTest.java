package org.imagobci.calibration.evaluate;

import static org.imagobci.calibration.evaluate.FaultyCap.CAP;
import static org.imagobci.calibration.evaluate.FaultyCap.RATE_HZ;
import static org.imagobci.calibration.evaluate.FaultyCap.share;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Progress;
import org.imagobci.calibration.evaluate.FaultyCap.Fault;
import org.imagobci.calibration.evaluate.FaultyCap.Window;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.calibration.prior.Starter;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.core.frontend.FrontEnd;
import org.imagobci.core.frontend.GatedFrontEnd;
import org.imagobci.core.signal.Input;
import org.imagobci.core.signal.Quality;
import org.imagobci.io.amplifier.Binding;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.simulate.SimulatedEeg;
import org.imagobci.io.simulate.SimulatedSession;
import org.imagobci.testing.PublicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Decoding goes on without a bad electrode, and stops when what is left is not enough. */
class BadElectrodesTest {
  private static final List<String> HANDS = List.of("left", "right");
  private static final List<String> C3 = List.of("C3");
  private static final Map<String, Model> MODELS = new ConcurrentHashMap<>();

  static Stream<Arguments> faultsOfOne() {
    return cases(Fault.DEAD, Fault.RAILED, Fault.NAN, Fault.FAINT, Fault.POPS, Fault.NOISE);
  }

  static Stream<Arguments> faultsOfAll() {
    return cases(Fault.DEAD, Fault.NOISE, Fault.WHITE, Fault.FLOATING, Fault.MUSCLE);
  }

  @ParameterizedTest
  @MethodSource("faultsOfOne")
  void aBadElectrodeIsNamedLeftOutAndTakenBack(String decoder, Fault fault, int cleanSeconds) {
    FaultyCap cap = new FaultyCap(model(decoder));
    cap.play(cleanSeconds);
    List<Window> onset = cap.play(9, fault, C3);
    assertTrue(share(onset, w -> w.quality() == Quality.OK && w.lost().isEmpty()) < 0.1);
    List<Window> without = cap.play(20, fault, C3);
    assertEquals(1, share(without, w -> w.lost().equals(C3)));
    assertTrue(share(without, w -> w.quality() == Quality.OK) > 0.9);
    cap.play(25);
    assertEquals(List.of(), cap.decoder.lostChannels());
    assertTrue(share(cap.play(10), w -> w.quality() == Quality.OK) > 0.9);
  }

  @ParameterizedTest
  @MethodSource("faultsOfAll")
  void whatIsNotEegNeverPassesAndIsExplained(String decoder, Fault fault, int cleanSeconds) {
    FaultyCap cap = new FaultyCap(model(decoder));
    cap.play(cleanSeconds);
    List<Window> onset = cap.play(7, fault, CAP.labels());
    assertEquals(0, share(onset, w -> w.command() >= 0));
    assertTrue(share(onset, w -> w.quality() == Quality.OK) < 0.1);
    List<Window> lasting = cap.play(60, fault, CAP.labels());
    assertEquals(0, share(lasting, w -> w.quality() == Quality.OK));
    assertEquals(1, share(lasting, w -> String.valueOf(w.held()).startsWith("Too many")));
    assertSame(lasting.get(0).held(), cap.decoder.held());
    cap.play(10);
    assertTrue(share(cap.play(5), w -> w.quality() == Quality.OK) > 0.9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mdm", "tangent", "csp-lda", "dplm-mdm", "rsodsf"})
  void theHandsAreStillToldApartWithoutC3(String decoder) {
    FaultyCap cap = new FaultyCap(model(decoder));
    cap.play(10);
    cap.play(5, Fault.RAILED, C3);
    double right = 0;
    for (int trial = 0; trial < 20; trial++) {
      int label = trial % 2;
      cap.person.imagine(HANDS.get(label));
      cap.play(3.5, Fault.RAILED, C3);
      right +=
          share(
              cap.play(1, Fault.RAILED, C3), w -> w.label() == label && w.quality() == Quality.OK);
    }
    assertTrue(right / 20 > 0.7, decoder + " " + right / 20);
  }

  @ParameterizedTest
  @CsvSource({"tangent, RAILED", "tangent, NOISE", "starter, RAILED", "starter, NOISE"})
  void losingAndRegainingAnElectrodeFiresNoMoreThanRestDoes(String decoder, Fault fault) {
    long[] commands = new long[2];
    for (int spoilt = 0; spoilt < 2; spoilt++) {
      FaultyCap cap = new FaultyCap(model(decoder));
      List<Window> windows = new ArrayList<>(cap.play(40));
      for (int round = 0; round < 10; round++) {
        windows.addAll(cap.play(12, spoilt == 1 ? fault : Fault.NONE, C3));
        windows.addAll(cap.play(12));
      }
      commands[spoilt] = windows.stream().filter(w -> w.command() >= 0).count();
    }
    assertTrue(commands[1] <= commands[0] + 2, commands[1] + " against " + commands[0]);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mdm", "starter"})
  void aMovedCapAndAnotherGainBecomeTheNewNormal(String decoder) {
    FaultyCap cap = new FaultyCap(model(decoder));
    cap.play(40);
    cap.person.shift();
    cap.play(20, Fault.GAIN, CAP.labels());
    List<Window> later = cap.play(20, Fault.GAIN, CAP.labels());
    assertTrue(share(later, w -> w.quality() == Quality.OK && w.lost().isEmpty()) > 0.9);
    assertNull(cap.decoder.held());
  }

  @Test
  void losingAHandAreaHoldsCommandsAndNamesItsElectrodes() {
    FaultyCap cap = new FaultyCap(model("mdm"));
    List<String> left = CAP.labels().stream().filter(l -> l.matches("(FC|C|CP)[13]")).toList();
    cap.play(10);
    cap.play(1, Fault.DEAD, left);
    assertEquals(0, share(cap.play(10, Fault.DEAD, left), w -> w.quality() == Quality.OK));
    String held = cap.decoder.held();
    assertNotNull(held);
    assertTrue(held.contains("cannot do without") && held.contains("C3"), held);
  }

  @Test
  void aChannelThatTheStreamLacksIsLostFromTheStart() {
    Model model = model("mdm");
    FaultyCap cap = new FaultyCap(model);
    List<Channel> channels = new ArrayList<>(CAP.channels());
    channels.set(CAP.labels().indexOf("C3"), new Channel("Counter", "", false));
    cap.decoder.restart(Binding.tolerant(model.montage(), channels, RATE_HZ).input());
    assertEquals(C3, cap.decoder.lostChannels());
    cap.play(2);
    assertTrue(share(cap.play(10), w -> w.quality() == Quality.OK && w.held() == null) > 0.9);
  }

  @Test
  void evaluateNamesADeadElectrodeAndStillCommands() {
    SimulatedEeg person = new SimulatedEeg(CAP, 2);
    person.unplug("Fp1", 10);
    Evaluator evaluator = new Evaluator(model("mdm"), DecoderSettings.of(AdaptMode.RECENTER));
    evaluator.add(SimulatedSession.record(person, 2, HANDS, 10));
    Evaluation result = evaluator.result();
    assertTrue(result.commands().hits() >= 10, result.toString());
    assertTrue(result.warnings().get(0).contains("without Fp1"), result.toString());
  }

  @Test
  void goingWithoutAnElectrodeAllocatesNothing() {
    Model model = model("tangent");
    GatedFrontEnd gate = gate(model, Input.matching(model.montage()));
    double[] frames = new FaultyCap(model).frames(10, Fault.DEAD, C3);
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    // Vector code allocates until it is compiled, so the best of many passes counts.
    for (int pass = 0; pass < 3000 && least > 0; pass++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int done = 0; done < 10 * RATE_HZ; ) {
        done += gate.push(frames, done, 10 * RATE_HZ - done);
        if (gate.atWindow()) {
          gate.settle();
        }
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertEquals(C3, gate.lostChannels());
    assertEquals(0, least);
  }

  @ParameterizedTest
  @CsvSource({
    "left-right/calibration-2.edf, left-right/feedback1-1.edf, 'left=769,right=770'",
    "physionet/S006R04.edf, physionet/S006R12.edf, 'left=T1,right=T2'",
    "physionet/S003R04.edf, physionet/S003R11.edf, 'left=T1,right=T2'",
    "bci-iv-2b/B01-1.edf, bci-iv-2b/B01-5.edf, 'left=769,right=770'"
  })
  void ordinaryEegIsLeftAsItIs(String first, String later, String classes) {
    CalibrationOptions options = new CalibrationOptions().decoder("mdm").classes(classes);
    Model model =
        Calibrator.calibrate(List.of(PublicData.file(first)), options, Progress.NONE).model();
    Recording recording = Recordings.read(PublicData.file(later));
    Input input = Binding.of(model.montage(), recording).input();
    GatedFrontEnd gate = gate(model, input);
    FrontEnd plain = new FrontEnd(input, model.montage().rateHz(), model.layout());
    double[] frames = new double[recording.length() * input.width()];
    recording.copyFrames(0, recording.length(), frames);
    int clean = 0;
    int sound = 0;
    for (int done = 0; done < recording.length(); ) {
      gate.push(frames, done, recording.length() - done);
      done += plain.push(frames, done, recording.length() - done);
      if (plain.atWindow()) {
        if (plain.quality() == Quality.OK) {
          sound++;
          assertArrayEquals(plain.window()[0].data, gate.window()[0].data);
        }
        clean += gate.quality() == Quality.OK ? 1 : 0;
        gate.settle();
      }
    }
    assertTrue(clean > 0.8 * sound && sound > 500, clean + " of " + sound);
  }

  private static Stream<Arguments> cases(Fault... faults) {
    return Stream.of("mdm", "starter")
        .flatMap(
            decoder ->
                Stream.of(faults)
                    .flatMap(
                        fault -> Stream.of(0, 10).map(at -> Arguments.of(decoder, fault, at))));
  }

  private static GatedFrontEnd gate(Model model, Input input) {
    return new GatedFrontEnd(
        input,
        model.montage(),
        model.layout(),
        model.safeguards().baselines(),
        model.safeguards().potatoLimit());
  }

  private static Model model(String decoder) {
    return MODELS.computeIfAbsent(decoder, BadElectrodesTest::fit);
  }

  private static Model fit(String decoder) {
    if (decoder.equals(Starter.NAME)) {
      return Starter.fit(Prior.builtIn(), CAP.labels(), RATE_HZ, Starter.rules(null));
    }
    Recording run = SimulatedSession.record(new SimulatedEeg(CAP, 1), 1, HANDS, 20);
    return Calibrator.calibrateRecordings(
            List.of(run), new CalibrationOptions().decoder(decoder), Progress.NONE)
        .model();
  }
}
