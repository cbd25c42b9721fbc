package org.imagobci.server;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.calibration.evaluate.Evaluator;
import org.imagobci.calibration.model.CheckpointFile;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.command.CommandMode;
import org.imagobci.core.decode.Adaptation;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Event;
import org.imagobci.io.recording.Recording;
import org.imagobci.server.settings.ServiceSettings;
import org.imagobci.server.settings.StationSettings;
import org.imagobci.server.settings.Values;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** What format 1 stored opens whole, and means what it meant. */
class FormatOneTest {
  private static final Path SAMPLES =
      Path.of(System.getProperty("imago.root"), "server/src/test/resources/format-1");

  @ParameterizedTest
  @CsvFileSource(resources = "/format-1/expected.csv", numLinesToSkip = 1)
  void aModelDecidesAsItDid(String decoder, double meanLeft) throws IOException {
    Model model = ModelFile.read(SAMPLES.resolve(decoder + ".imago"));
    Evaluator evaluator = new Evaluator(model, DecoderSettings.of(AdaptMode.NONE));
    List<byte[]> decisions = new ArrayList<>();
    evaluator.onDecision(decisions::add);
    evaluator.add(Recordings.read(SAMPLES.resolve("recording.xdf")));
    ObjectMapper mapper = new ObjectMapper();
    double sum = 0;
    for (byte[] decision : decisions) {
      sum += mapper.readTree(decision).at("/probabilities/left").asDouble();
    }
    assertEquals(decoder, model.decoder());
    assertEquals(meanLeft, sum / decisions.size(), 1e-6);
  }

  @Test
  void theCheckpointResumesItsModel() {
    Path file = SAMPLES.resolve("mdm.imago");
    Model model = ModelFile.read(file);
    CheckpointFile checkpoint = CheckpointFile.read(SAMPLES.resolve("mdm.checkpoint"));
    Adaptation adaptation = new Adaptation(model, AdaptMode.SUPERVISED);
    DMatrixRMaj[] window = {model.safeguards().baselines().get(0).mean()};
    double[] before = new double[2];
    double[] after = new double[2];
    adaptation.classify(window, before);
    adaptation.resume(checkpoint.state());
    adaptation.classify(window, after);
    assertEquals(ModelFile.fingerprint(file), checkpoint.modelFingerprint());
    assertNotEquals(before[0], after[0], 1e-6);
    assertArrayEquals(
        checkpoint.state().array("mean0").data, adaptation.checkpoint().array("mean0").data);
  }

  @Test
  void theRecordingKeepsItsChannelsAndCues() {
    Recording recording = Recordings.read(SAMPLES.resolve("recording.xdf"));
    assertEquals(
        List.of("C3", "Cz", "C4", "FC3", "FC4"),
        recording.channels().stream().map(Channel::label).toList());
    assertEquals(250, recording.rateHz());
    assertEquals(
        Set.of("769", "770", "800"),
        recording.events().stream().map(Event::code).collect(Collectors.toSet()));
  }

  @Test
  void theSettingsKeepTheirMeaning() {
    ServiceSettings settings =
        ServiceSettings.resolve(new Values(), Map.of(), SAMPLES.resolve("imago.toml"));
    StationSettings first = settings.stations().get(0);
    StationSettings second = settings.stations().get(1);
    assertEquals(8760, settings.server().port());
    assertEquals("not-a-secret-only-a-sample", settings.server().token());
    assertEquals(SAMPLES.resolve("mdm.imago"), first.model());
    assertEquals(new DecoderSettings(AdaptMode.SUPERVISED, CommandMode.CUED, 1.5), first.decoder());
    assertEquals(10, first.budgetMillis());
    assertEquals(AdaptMode.NONE, second.decoder().adapt());
    assertEquals(List.of("127.0.0.1:9000"), second.oscTargets());
    assertTrue(second.lslOutput() && !second.record());
  }
}
