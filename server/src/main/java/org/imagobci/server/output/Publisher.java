package org.imagobci.server.output;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.server.protocol.AdaptationState;
import org.imagobci.server.protocol.Difficulty;
import org.imagobci.server.protocol.MessageKind;
import org.imagobci.server.protocol.ProtocolJson;
import org.imagobci.server.protocol.Replies.Percentiles;
import org.imagobci.server.protocol.Replies.RecordingState;
import org.imagobci.server.protocol.Replies.StationState;
import org.imagobci.server.protocol.Replies.StreamState;
import org.imagobci.server.protocol.ServerMessage;
import org.imagobci.server.protocol.ServerMessage.CalibrationMessage;
import org.imagobci.server.protocol.ServerMessage.CommandMessage;
import org.imagobci.server.protocol.ServerMessage.TrialMessage;
import org.imagobci.server.protocol.StationPort;
import org.imagobci.server.protocol.StationSetup;
import org.imagobci.server.protocol.StationStatus;
import org.jspecify.annotations.Nullable;

/**
 * Sends a station's messages to its clients and its outputs. The decoding thread sends, and any
 * thread may read what was last sent or stop the commands.
 */
public final class Publisher implements AutoCloseable {
  /** What a client that connects now is told. */
  private record Greeting(StationSetup setup, StationStatus status, List<byte[]> messages) {}

  private final String station;
  private final Outputs outputs;
  private volatile StationPort.Listener[] listeners = {};
  private volatile @Nullable Greeting greeting;
  private volatile AdaptationState adaptation = AdaptationState.withoutModel(AdaptMode.NONE);
  private volatile @Nullable CalibrationMessage calibration;
  private volatile Difficulty difficulty = Difficulty.EASIEST;
  private volatile @Nullable JsonNode score;
  private volatile boolean stopped;

  /**
   * @param oscTargets each as HOST:PORT
   */
  public Publisher(String station, boolean lsl, List<String> oscTargets) {
    this.station = station;
    outputs = new Outputs(station, lsl, oscTargets, this::stopped);
  }

  public synchronized void listen(StationPort.Listener listener) {
    StationPort.Listener[] more = Arrays.copyOf(listeners, listeners.length + 1);
    more[more.length - 1] = listener;
    listeners = more;
  }

  public boolean stopped() {
    return stopped;
  }

  public void stopped(boolean stop) {
    stopped = stop;
  }

  /** Forgets all that was said of the last session. */
  public void beginSession(AdaptMode mode) {
    adaptation = AdaptationState.withoutModel(mode);
    calibration = null;
    score = null;
    if (!difficulty.equals(Difficulty.EASIEST)) {
      difficulty(Difficulty.EASIEST);
    }
  }

  /**
   * Tells clients what is new in these.
   *
   * @param greet whether to send {@code hello} even if the setup is as it was
   */
  public void describe(StationSetup setup, StationStatus status, boolean greet) {
    Greeting old = greeting;
    boolean hello = greet || old == null || !setup.equals(old.setup());
    if (!hello && old != null && status.equals(old.status())) {
      return;
    }
    List<byte[]> messages =
        List.of(
            ProtocolJson.bytes(new ServerMessage.HelloMessage(station, setup, status.state())),
            ProtocolJson.bytes(new ServerMessage.StatusMessage(status)));
    greeting = new Greeting(setup, status, messages);
    if (hello) {
      send(messages.get(0), MessageKind.LASTING);
    }
    send(messages.get(1), MessageKind.LASTING);
    if (hello && setup.hopSeconds() > 0) {
      outputs.describe(setup.classes(), 1 / setup.hopSeconds());
    }
    outputs.status(status);
  }

  public void decision(byte[] message) {
    send(message, MessageKind.DECISION);
  }

  /** Passes a decision on to LSL and OSC, once the clients have it and its command. */
  public void probabilities(double time, double[] probabilities, boolean trusted) {
    outputs.probabilities(time, probabilities, trusted);
  }

  /** Returns the JSON that was sent. */
  public byte[] command(CommandMessage command, double time) {
    byte[] message = ProtocolJson.bytes(command);
    send(message, MessageKind.COMMAND);
    outputs.command(time, command);
    return message;
  }

  public void trial(TrialMessage trial, double time) {
    send(trial);
    outputs.trial(time, trial);
  }

  /** Notes the state of adaptation, and tells clients if an event led to it. */
  public void adaptation(AdaptationState now) {
    adaptation = now;
    if (now.event() != null) {
      send(new ServerMessage.AdaptationMessage(now));
    }
  }

  public AdaptationState adaptation() {
    return adaptation;
  }

  public void calibration(CalibrationMessage message) {
    calibration = message;
    send(message);
  }

  public void difficulty(Difficulty now) {
    difficulty = now;
    send(new ServerMessage.DifficultyMessage(now));
  }

  public void score(JsonNode session) {
    score = session;
    send(new ServerMessage.ScoreMessage(session));
  }

  public StationStatus status() {
    return described().status();
  }

  public List<byte[]> greeting() {
    return described().messages();
  }

  /** The station's state: what clients have been told, and these. */
  public StationState state(
      @Nullable StreamState stream,
      RecordingState recording,
      StationPort.Counters counters,
      int clients) {
    Greeting now = described();
    return new StationState(
        station,
        now.status(),
        now.setup(),
        adaptation,
        calibration,
        difficulty,
        score,
        stream,
        recording,
        new Percentiles(
            counters.latencyMicros().getValueAtPercentile(50),
            counters.latencyMicros().getValueAtPercentile(99),
            counters.latencyMicros().getMaxValue()),
        counters.decisions(),
        counters.late(),
        counters.skipped(),
        counters.commands(),
        clients);
  }

  @Override
  public void close() {
    outputs.close();
  }

  private Greeting described() {
    return Objects.requireNonNull(greeting, "a station describes itself when it is made");
  }

  private void send(ServerMessage message) {
    send(ProtocolJson.bytes(message), MessageKind.LASTING);
  }

  private void send(byte[] message, MessageKind kind) {
    for (StationPort.Listener listener : listeners) {
      listener.send(message, kind);
    }
  }
}
