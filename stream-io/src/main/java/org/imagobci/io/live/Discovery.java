package org.imagobci.io.live;

import java.util.List;
import org.imagobci.io.amplifier.Profiles;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.lsl.Sighting;

/** Lists the LSL streams in sight. */
public final class Discovery {
  /**
   * One stream, as a user chooses among them.
   *
   * @param eeg whether it would be taken as an amplifier without being named
   */
  public record Stream(
      String name,
      String type,
      String sourceId,
      String host,
      String uid,
      double rateHz,
      int channels,
      String format,
      String profile,
      boolean eeg) {}

  private Discovery() {}

  /** Searches this long; outlets on this machine may take over half a second to be asked. */
  public static List<Stream> list(double seconds) {
    return Sighting.search(seconds).stream().map(Discovery::summary).toList();
  }

  private static Stream summary(Sighting sighting) {
    StreamFacts facts = sighting.facts();
    return new Stream(
        facts.name(),
        facts.type(),
        facts.sourceId(),
        sighting.host(),
        sighting.uid(),
        facts.rateHz(),
        facts.channelCount(),
        facts.format(),
        Profiles.recognise(facts).id(),
        facts.eeg());
  }
}
