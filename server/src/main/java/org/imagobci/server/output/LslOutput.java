package org.imagobci.server.output;

import java.util.List;
import java.util.Map;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.lsl.Outlet;
import org.jspecify.annotations.Nullable;

/** Publishes the LSL streams Imago-STATION-probabilities and Imago-STATION-commands. */
final class LslOutput implements Output {
  private final String station;
  private @Nullable StreamFacts described;
  private @Nullable Outlet probabilityOutlet;
  private @Nullable Outlet commandOutlet;

  LslOutput(String station) {
    this.station = station;
  }

  /** A model with the same classes and rate keeps the outlet, and so its consumers. */
  @Override
  public void describe(List<String> classes, double rateHz) {
    if (commandOutlet == null) {
      commandOutlet = new Outlet(StreamFacts.texts(name("commands"), "Markers", id("commands")));
    }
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
  public void command(double time, String label, double confidence) {
    if (commandOutlet != null) {
      commandOutlet.push(label, time);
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
  }

  private String name(String content) {
    return "Imago-" + station + "-" + content;
  }

  /** The prefix keeps any Imago from taking the stream for EEG or cues. */
  private String id(String content) {
    return StreamFacts.OUTPUT_SOURCE_ID + "-" + station + "-" + content;
  }
}
