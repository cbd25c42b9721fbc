package org.imagobci.server.transport;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.imagobci.io.simulate.SimulatedEeg;
import org.imagobci.io.simulate.SimulatedSource;
import org.imagobci.io.simulate.SimulationSettings;
import org.imagobci.server.settings.ServiceSettings;
import org.imagobci.server.settings.Setting;
import org.imagobci.server.settings.Values;
import org.imagobci.server.station.Service;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the samples and the real service to docs/protocol.schema.json. */
class SchemaTest {
  private static final double SPEED = 20;

  private final Schema serverMessage = schema("serverMessage");
  private final Set<String> seen = new HashSet<>();
  private final SimulatedEeg person = new SimulatedEeg(SimulationSettings.DEFAULT, 1);

  SchemaTest() throws IOException {}

  @Test
  void theSamplesConformAndWhatIsNotInTheProtocolDoesNot() throws IOException {
    Schema clientMessage = schema("clientMessage");
    MessagingTest.samples("server").forEach(sample -> check(serverMessage, sample));
    MessagingTest.samples("client").forEach(sample -> check(clientMessage, sample));
    for (JsonNode sample : MessagingTest.samples("future")) {
      assertFalse(serverMessage.validate(sample).isEmpty(), sample.toString());
    }
  }

  @Test
  void aSessionFromCalibrationToCommandsConforms(@TempDir Path data) throws Exception {
    Values flags =
        new Values()
            .set(Setting.PORT, List.of("0"), "port")
            .set(Setting.DATA, List.of(data.toString()), "data")
            .set(Setting.ADAPT, List.of("supervised"), "adapt")
            .set(Setting.BUDGET_MS, List.of("1000"), "budget");
    try (Service service =
            Service.start(
                ServiceSettings.resolve(flags, Map.of(), null),
                (source, warnings) -> new SimulatedSource(person, SPEED),
                () -> List.of(Rig.IN_SIGHT));
        Peer peer = new Peer.Lines(new Socket("127.0.0.1", service.port() + 1))) {
      until(peer, "hello", hello -> hello.get("decoder").isNull());
      peer.send("{\"type\":\"select-person\",\"person\":\"P-01\"}");
      until(peer, "hello", hello -> hello.hasNonNull("person"));
      Rig.await(() -> get(service, "stations/default", "state").hasNonNull("stream"));
      peer.send(
          "{\"type\":\"calibration\",\"action\":\"start\",\"trials_per_class\":8,\"decoder\":"
              + "\"mdm\",\"timing\":{\"baseline_s\":4,\"cross_s\":1,\"pause_s\":1}}");
      until(peer, "calibration", step -> step.has("result"));
      peer.send("{\"type\":\"difficulty\",\"follow\":true}");
      peer.send("{\"type\":\"trial-start\",\"label\":\"left\"}");
      until(peer, "command", command -> true);
      peer.send("{\"type\":\"trial-end\"}\n{\"type\":\"adaptation\",\"action\":\"pause\"}\n{}");
      until(peer, "error", error -> true);

      assertEquals(1, get(service, "stations", "stations").size());
      assertEquals(1, get(service, "streams", "streams").size());
      assertEquals(1, get(service, "stations/default/models", "models").size());
      assertFalse(get(service, "stations/default/recordings", "recordings").isEmpty());
      assertFalse(get(service, "stations/default/signal", "signal").get("samples").isEmpty());
    }
    assertEquals(
        Set.of(
            "hello status decision command trial adaptation calibration error score difficulty"
                .split(" ")),
        seen);
  }

  /** Checks each message on the way, and has the simulated person follow the cues. */
  private void until(Peer peer, String type, Predicate<JsonNode> wanted) throws Exception {
    long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
    while (true) {
      JsonNode message = peer.next();
      String found = message.get("type").asText();
      check(serverMessage, message);
      seen.add(found);
      if (found.equals("trial")) {
        person.imagine(message.get("label").textValue());
      }
      if (found.equals(type) && wanted.test(message)) {
        return;
      }
      assertTrue(!found.equals("error") && System.nanoTime() < deadline, message.toString());
    }
  }

  private static JsonNode get(Service service, String path, String definition) throws Exception {
    URI address = URI.create(service.url() + "v1/" + path);
    HttpResponse<String> reply =
        Rig.HTTP.send(
            HttpRequest.newBuilder(address).build(), HttpResponse.BodyHandlers.ofString());
    JsonNode value = Peer.JSON.readTree(reply.body());
    check(schema(definition), value);
    return value;
  }

  private static void check(Schema schema, JsonNode value) {
    assertEquals(List.of(), schema.validate(value), value::toString);
  }

  /** One definition. Unlike a client, this test takes no field that the schema does not name. */
  private static Schema schema(String definition) throws IOException {
    Path file = Path.of(System.getProperty("imago.root"), "docs/protocol.schema.json");
    ObjectNode root = (ObjectNode) Peer.JSON.readTree(file.toFile());
    root.remove("anyOf");
    root.put("$ref", "#/$defs/" + definition).put("unevaluatedProperties", false);
    root.get("$defs").findParents("items").stream()
        .map(array -> (ObjectNode) array.get("items"))
        .forEach(items -> items.put("unevaluatedProperties", false));
    return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12).getSchema(root);
  }
}
