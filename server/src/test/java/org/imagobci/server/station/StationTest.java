package org.imagobci.server.station;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Progress;
import org.imagobci.core.ImagoException;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.live.SourceSettings;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.imagobci.io.simulate.SimulatedEeg;
import org.imagobci.io.simulate.SimulatedSource;
import org.imagobci.io.source.SignalSource.Absence;
import org.imagobci.server.session.SessionFolder;
import org.imagobci.server.settings.ServiceSettings;
import org.imagobci.server.settings.Setting;
import org.imagobci.server.settings.Values;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StationTest {
  @TempDir Path folder;

  private Bench withModel() {
    return new Bench(folder, Setting.MODEL, Bench.saved(folder));
  }

  @Test
  void tellsClientsOfEachStateAndChecksAReturningStreamAgain() throws Exception {
    try (Bench bench = withModel()) {
      JsonNode hello = Bench.parse(bench.station.greeting().get(0));
      assertEquals("[\"left\",\"right\"]", hello.get("classes").toString());
      assertEquals("waiting", hello.get("state").asText());
      bench.connect();
      bench.play(3);
      assertTrue(bench.station.decoding());
      bench.report(listener -> listener.absent(Absence.LOST, "It ended."));
      bench.connect(Bench.CAP.channels().subList(5, 8));
      assertTrue(bench.last("status").get("reason").asText().contains("C3"));
      assertFalse(bench.station.decoding());
      bench.connect();
      bench.play(3);
      List<String> states = bench.all("status", "state");
      assertEquals(
          List.of("warming", "decoding", "signal-lost", "mismatch", "warming", "decoding"),
          states.subList(states.indexOf("warming"), states.size()));
      assertEquals(3 * 128, bench.last("decision").get("sample").asInt());
      assertEquals(2, bench.station.counters().reconnects());
    }
  }

  @Test
  void aStreamThatOnlyPausedKeepsItsSampleCount() throws Exception {
    try (Bench bench = withModel()) {
      bench.connect();
      bench.play(3);
      bench.tell("trial-start", "label", "left");
      bench.report(listener -> listener.absent(Absence.LOST, "It stalled."));
      assertTrue(bench.last("trial").get("label").isNull());
      assertTrue(bench.state().get("stream").isNull());
      bench.play(1);
      assertTrue(bench.station.decoding());
      assertEquals(4 * 128, bench.last("decision").get("sample").asInt());
    }
  }

  @Test
  void startsAgainAfterItsSourceFails() throws Exception {
    try (Bench bench = withModel()) {
      bench.connect();
      bench.report(
          listener -> {
            throw new IllegalStateException("broken");
          });
      JsonNode status = bench.await(m -> m.path("state").asText().equals("signal-lost"));
      assertTrue(status.get("reason").asText().contains("broken"));
      bench.connect();
      bench.play(3);
      assertTrue(bench.station.decoding());
    }
  }

  @Test
  void outlivesASecondFailureAndKeepsToItsAmplifier() throws Exception {
    try (Bench bench = withModel()) {
      bench.connect();
      AtomicBoolean failing = new AtomicBoolean(true);
      bench.station.listen(
          (message, kind) -> {
            if (failing.getAndSet(false)) {
              throw new IllegalStateException("and again");
            }
          });
      bench.report(
          listener -> {
            throw new IllegalStateException("broken");
          });
      bench.connect();
      bench.play(3);
      assertFalse(failing.get());
      assertTrue(bench.station.decoding());
      assertEquals(SourceSettings.of(null).keepingTo(Bench.AMPLIFIER), bench.opened);
    }
  }

  @Test
  void sharesItsFolderWithNoOtherService() {
    try (Bench first = withModel()) {
      String refusal = assertThrows(ImagoException.class, this::withModel).getMessage();
      assertTrue(refusal.contains("station-bed") && refusal.contains("--data"), refusal);
      new Bench("other", folder).close();
      assertEquals("waiting", first.state().get("state").asText());
    }
    withModel().close();
  }

  @Test
  void aModelThatIsSwappedInStartsWarm() throws Exception {
    try (Bench bench = new Bench(folder)) {
      bench.connect();
      bench.play(10);
      Path file = SessionFolder.ofStation(folder, "bed").save("model", Bench.MODEL);
      bench.tell("select-model", "model", SessionFolder.nameOf(file));
      assertEquals("decoding", bench.last("hello").get("state").asText());
      assertEquals(List.of(), bench.all("decision"));
      bench.play(0.25);
      assertEquals(List.of("ok", "ok", "ok", "ok"), bench.all("decision", "quality"));
      assertEquals(10 * 128 + 8, bench.all("decision").get(0).get("sample").asInt());
    }
  }

  @Test
  void warnsWhileAClientAndMarkersBothLabel() throws Exception {
    try (Bench bench = withModel()) {
      bench.connect();
      bench.play(3);
      bench.trial("left");
      assertEquals(0, bench.state().get("warnings").size());
      bench.report(listener -> listener.marker(bench.now(), "770"));
      bench.play(1);
      assertEquals(StatusRules.LABELLED_TWICE, bench.last("status").at("/warnings/0").asText());
      assertTrue(bench.state().at("/stream/warnings").toString().contains("marker stream"));
      bench.play(60);
      assertEquals(0, bench.state().get("warnings").size());
    }
  }

  @Test
  void namesAChannelThatTheStreamLacksAndCarriesOn() throws Exception {
    try (Bench bench = withModel()) {
      List<Channel> channels = new ArrayList<>(Bench.CAP.channels());
      String lost = channels.set(7, new Channel("Counter", "", false)).label();
      bench.connect(channels);
      bench.play(5);
      JsonNode status = bench.last("status");
      assertEquals("decoding", status.get("state").asText());
      assertEquals(lost, status.at("/lost_electrodes/0").asText());
      assertTrue(status.get("commands_held").isNull(), status.toString());
    }
  }

  @Test
  void holdsCommandsAndSaysWhyWhenTheCapIsOff() throws Exception {
    try (Bench bench = withModel()) {
      bench.connect();
      bench.play(5);
      bench.report(
          listener -> {
            for (int i = 0; i < 160; i++) {
              bench.send(listener, new double[8 * Bench.HOP], Bench.HOP, 0, 0);
            }
          });
      assertEquals("electrodes", bench.last("status").get("held_by").asText());
      assertTrue(bench.state().get("commands_held").isTextual());
      bench.play(30);
      assertTrue(bench.last("status").get("commands_held").isNull());
    }
  }

  @Test
  void refusesWhatItCannotActOnAndCarriesOn() throws Exception {
    try (Bench bench = withModel()) {
      assertThrows(ImagoException.class, () -> bench.tell("trial-start", "label", "left"));
      bench.connect();
      String refusal =
          assertThrows(ImagoException.class, () -> bench.tell("trial-start", "label", "up"))
              .getMessage();
      assertTrue(refusal.contains("left, right"), refusal);
      assertThrows(ImagoException.class, () -> bench.tell("trial-start"));
      assertThrows(ImagoException.class, () -> bench.tell("adaptation", "action", "stop"));
      assertThrows(ImagoException.class, () -> bench.tell("recording", "enabled", "yes"));
      assertThrows(ImagoException.class, () -> bench.tell("calibration", "action", "finish"));
      assertThrows(
          ImagoException.class,
          () -> bench.tell("calibration", "action", "start", "decoder", "svm"));
      assertThrows(ImagoException.class, () -> bench.tell("difficulty", "level", 2));
      bench.play(3);
      assertTrue(bench.station.decoding());
    }
  }

  @Test
  void aModelsNameIsLookedUpAndNeverAPath() throws Exception {
    Path outside = Bench.saved(folder);
    try (Bench bench = new Bench(folder)) {
      for (String name : List.of(outside.toString(), "../../given", "../../given.imago")) {
        assertThrows(ImagoException.class, () -> bench.tell("select-model", "model", name));
        assertEquals(
            Optional.empty(), bench.station.resource(List.of("models", name, "report"), Map.of()));
      }
      bench.connect();
      bench.report(listener -> bench.chunk(listener, 133, 0, 0));
      String name =
          SessionFolder.nameOf(SessionFolder.ofStation(folder, "bed").save("model", Bench.MODEL));
      bench.tell("select-model", "model", name);
      bench.play(3);
      assertEquals("mdm", bench.last("hello").get("decoder").asText());
      assertEquals(512, bench.last("decision").get("sample").asInt());
      assertTrue(bench.get("models").get(0).get("active").asBoolean());
    }
  }

  @Test
  void endsATrialThatItsClientAbandoned() throws Exception {
    try (Bench bench = withModel()) {
      bench.connect();
      bench.tell("trial-start", "label", "left");
      bench.play(29);
      assertEquals(List.of("left"), bench.all("trial", "label"));
      bench.play(2);
      assertEquals(List.of("left", "null"), bench.all("trial", "label"));
    }
  }

  @Test
  void showsTracesWithoutTheirOffsetsAndEachChannelsQuality() throws Exception {
    try (Bench bench = new Bench(folder)) {
      assertEquals(0, bench.get("signal").get("samples").size());
      bench.connect();
      bench.play(12);
      JsonNode signal = bench.get("signal");
      assertEquals(12 * 128, signal.get("next").asInt());
      assertEquals(10 * 128, signal.get("samples").get(0).size());
      signal.get("samples").get(0).forEach(value -> assertTrue(Math.abs(value.asDouble()) < 200));
      assertEquals("ok", bench.state().at("/stream/channels/0/quality").asText());
      bench.report(
          listener ->
              listener.samples(new double[8 * 128], new double[128], 128, bench.nanos(), 0));
      assertEquals("flat", bench.state().at("/stream/channels/0/quality").asText());
      byte[] newer =
          bench
              .station
              .resource(List.of("signal"), Map.of("since", signal.get("next").asText()))
              .orElseThrow()
              .body();
      assertEquals(128, Bench.parse(newer).get("samples").get(7).size());
    }
  }

  @Test
  void aGamesRecordingCalibratesWithoutNamingClasses() throws Exception {
    try (Bench bench = withModel()) {
      bench.connect();
      bench.play(3);
      for (int i = 0; i < 12; i++) {
        bench.trial(Bench.CLASSES.get(i % 2));
        bench.awaitDisk();
      }
    }
    List<Path> files = SessionFolder.ofStation(folder, "bed").recordings();
    Recording recording = Recordings.read(files.get(0));
    assertEquals((3 + 12 * 6) * 128, recording.length());
    assertEquals(new Event(3, 0, "769"), recording.events().get(0));
    var summary =
        Calibrator.calibrate(files, new CalibrationOptions().decoder("mdm"), Progress.NONE)
            .summary();
    assertEquals(Bench.CLASSES, summary.classes());
    assertEquals(12, summary.trials());
  }

  @Test
  void anUnwritableFolderStopsTheRecordingAndNotTheDecoding() throws Exception {
    Path notAFolder = Files.createFile(folder.resolve("data"));
    try (Bench bench = new Bench(notAFolder, Setting.MODEL, Bench.saved(folder))) {
      bench.connect();
      bench.play(3);
      bench.await(message -> message.has("recording_error"));
      bench.play(1);
      assertEquals(4 * 128, bench.last("decision").get("sample").asInt());
      assertEquals("decoding", bench.last("status").get("state").asText());
      assertTrue(bench.state().at("/recording/error").asText().startsWith("Recording stopped"));
    }
  }

  @Test
  void oneStationsDamagedModelKeepsNoOtherFromDecoding() throws Exception {
    Bench.saved(folder);
    Files.writeString(folder.resolve("damaged.imago"), "not a model");
    Path file =
        Files.writeString(
            folder.resolve("imago.toml"),
            """
            port = 0
            data = "data"
            [stations.a]
            model = "damaged.imago"
            [stations.b]
            model = "given.imago"
            """);
    ServiceSettings settings = ServiceSettings.resolve(new Values(), Map.of(), file);
    Sources simulated =
        (wanted, warnings) -> new SimulatedSource(new SimulatedEeg(Bench.CAP, 1), 10);
    try (Service service = Service.start(settings, simulated, List::of)) {
      Bench.until(service.stations().get(1)::decoding);
      Bench.until(
          () -> service.stations().get(0).state(0).status().reason().contains("damaged.imago"));
      assertFalse(service.stations().get(0).decoding());
    }
  }
}
