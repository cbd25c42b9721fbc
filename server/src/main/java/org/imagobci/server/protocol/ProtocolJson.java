package org.imagobci.server.protocol;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Optional;
import org.imagobci.core.ImagoException;
import org.imagobci.server.protocol.ClientMessage.AdaptationAction;
import org.imagobci.server.protocol.ClientMessage.CalibrationAction;

/** Reads what clients send, and writes messages and replies. */
public final class ProtocolJson {
  private static final int MAX_NESTING = 16;
  private static final ObjectMapper MAPPER =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(MAX_NESTING).build())
                  .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

  private ProtocolJson() {}

  /**
   * A client's message, unless its type is unknown.
   *
   * @throws ImagoException if it is malformed; the text is not quoted, as it may hold a token
   */
  public static Optional<ClientMessage> message(byte[] text) {
    ObjectNode message = object(text);
    if (!message.path("type").isTextual()) {
      throw new ImagoException("The message has no type. Expected as in {\"type\":\"trial-end\"}.");
    }
    return typed(message.get("type").textValue(), new MessageFields(message));
  }

  /** The message that a POST stands for. Its body may be empty. */
  public static Optional<ClientMessage> posted(String type, byte[] body) {
    return typed(
        type, new MessageFields(body.length == 0 ? MAPPER.createObjectNode() : object(body)));
  }

  /** A message, a reply or a list of them, as compact UTF-8. */
  public static byte[] bytes(Object value) {
    try {
      return MAPPER.writeValueAsString(value).getBytes(StandardCharsets.UTF_8);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static byte[] error(String message) {
    return bytes(new ServerMessage.ErrorMessage(message));
  }

  /** How the protocol spells a constant. */
  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static Optional<ClientMessage> typed(String type, MessageFields fields) {
    return Optional.ofNullable(
        switch (type) {
          case "auth" ->
              new ClientMessage.Auth(
                  fields.object().path("token").textValue(),
                  fields.has("station") ? station(fields) : null);
          case "subscribe" -> new ClientMessage.Subscribe(station(fields));
          case "trial-start" -> new ClientMessage.TrialStart(fields.text("label"));
          case "trial-end" ->
              new ClientMessage.TrialEnd(fields.has("abandoned") && fields.flag("abandoned"));
          case "select-person" -> selectPerson(fields);
          case "select-stream" ->
              new ClientMessage.SelectStream(fields.text("stream"), fields.textOrNull("markers"));
          case "select-model" ->
              new ClientMessage.SelectModel(fields.text("model"), fields.classes());
          case "play" -> new ClientMessage.Play(fields.classes());
          case "recording" -> new ClientMessage.SetRecording(fields.flag("enabled"));
          case "commands" ->
              new ClientMessage.SetStopped(fields.oneOf("action", "stop", "resume").equals("stop"));
          case "difficulty" -> difficulty(fields);
          case "fire" -> new ClientMessage.Fire(fields.text("label"));
          case "adaptation" -> adaptation(fields);
          case "calibration" -> calibration(fields);
          default -> null;
        });
  }

  /** Whatever the field holds is taken as a name, so that a wrong one ends the connection. */
  private static String station(MessageFields fields) {
    return fields.object().path("station").asText();
  }

  /** A misspelt field must not pass for nobody. */
  private static ClientMessage selectPerson(MessageFields fields) {
    if (!fields.object().has("person")) {
      throw new ImagoException("The message needs 'person': an ID, or null for nobody.");
    }
    return new ClientMessage.SelectPerson(fields.textOrNull("person"));
  }

  private static ClientMessage difficulty(MessageFields fields) {
    if (!fields.has("level") && !fields.has("follow")) {
      throw new ImagoException("The message needs 'level', from 0 to 1, or 'follow'.");
    }
    return new ClientMessage.SetDifficulty(
        fields.has("level") ? fields.number("level", 0, 0, 1) : null,
        fields.has("follow") ? fields.flag("follow") : null);
  }

  private static ClientMessage adaptation(MessageFields fields) {
    String action = fields.oneOf("action", "pause", "resume", "reset");
    return new ClientMessage.SteerAdaptation(
        AdaptationAction.valueOf(action.toUpperCase(Locale.ROOT)));
  }

  private static ClientMessage calibration(MessageFields fields) {
    String action = fields.oneOf("action", "start", "pause", "resume", "finish", "cancel");
    return action.equals("start")
        ? new ClientMessage.StartCalibration(CalibrationPlan.from(fields))
        : new ClientMessage.SteerCalibration(
            CalibrationAction.valueOf(action.toUpperCase(Locale.ROOT)));
  }

  private static ObjectNode object(byte[] text) {
    try {
      if (MAPPER.readTree(text) instanceof ObjectNode object) {
        return object;
      }
      throw new ImagoException("The message is not a JSON object.");
    } catch (StreamConstraintsException e) {
      throw new ImagoException(
          "The message nests deeper than " + MAX_NESTING + " levels or has an overlong number.", e);
    } catch (IOException e) {
      throw new ImagoException("The message is not valid JSON. Expected one object in UTF-8.", e);
    }
  }
}
