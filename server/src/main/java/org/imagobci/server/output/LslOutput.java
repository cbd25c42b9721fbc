package org.imagobci.server.output;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.lsl.Outlet;
import org.imagobci.server.protocol.ProtocolJson;
import org.imagobci.server.protocol.ServerMessage;
import org.imagobci.server.protocol.ServerMessage.CommandMessage;
import org.imagobci.server.protocol.ServerMessage.TrialMessage;
import org.imagobci.server.protocol.StationStatus;
import org.jspecify.annotations.Nullable;

/** Publishes the LSL streams Imago-STATION-probabilities, -commands and -events. */
final class LslOutput implements Output {
  private final String station;
  private @Nullable StreamFacts described;
  private @Nullable Outlet probabilityOutlet;
  private @Nullable Outlet commandOutlet;
  private @Nullable Outlet eventOutlet;

  LslOutput(String station) {
    this.station = station;
  }

  /** A model with the same classes and rate keeps the outlet, and so its consumers. */
  @Override
  public void describe(List<String> classes, double rateHz) {

    StreamFacts facts =
        new StreamFacts(
            name("probabilities"),
            "Probabilities",
            id("probabilities"),
            rateHz,
            classes.size(),
            "float32",
            classes.stream().map(label -> Map.of("label", label, "type", "Probability")).toList(),
            Map.of());
    if (!facts.equals(described)) {
      if (probabilityOutlet != null) {
        probabilityOutlet.close();
      }
      probabilityOutlet = new Outlet(facts);
      described = facts;
    }
  }

  @Override
  public void probabilities(double time, double[] probabilities) {
    if (probabilityOutlet != null) {
      probabilityOutlet.push(probabilities, new double[] {time}, 1);
    }
  }

  @Override
  public void command(double time, CommandMessage command) {
    if (commandOutlet != null) {
      commandOutlet.push(command.label(), time);
    }
    event(time, command);
  }

  @Override
  public void trial(double time, TrialMessage trial) {
    event(time, trial);
  }

  /**
   * The streams of text need no model, so they open with the first status and a calibration's
   * trials reach them.
   */
  @Override
  public void status(StationStatus status) {
    if (commandOutlet == null) {
      commandOutlet = new Outlet(StreamFacts.texts(name("commands"), "Markers", id("commands")));
      eventOutlet = new Outlet(StreamFacts.texts(name("events"), "Events", id("events")));
    }
  }

  @Override
  public void close() {
    if (probabilityOutlet != null) {
      probabilityOutlet.close();
    }
    if (commandOutlet != null) {
      commandOutlet.close();
    }
    if (eventOutlet != null) {
      eventOutlet.close();
    }
  }

  private void event(double time, ServerMessage message) {
    if (eventOutlet != null) {
      eventOutlet.push(new String(ProtocolJson.bytes(message), StandardCharsets.UTF_8), time);
    }
  }

  private String name(String content) {
    return "Imago-" + station + "-" + content;
  }

  /** The prefix keeps any Imago from taking the stream for EEG or cues. */
  private String id(String content) {
    return StreamFacts.OUTPUT_SOURCE_ID + "-" + station + "-" + content;
  }
}
