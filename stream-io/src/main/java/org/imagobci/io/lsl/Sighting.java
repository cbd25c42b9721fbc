package org.imagobci.io.lsl;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.StreamFacts;
import org.slf4j.LoggerFactory;

/**
 * An outlet that answered a search.
 *
 * @param facts without the channels' descriptions, which {@link Inlet#describe} fetches
 * @param uid tells this outlet from every other, and from its own restart
 * @param xml its answer, which holds its address
 */
public record Sighting(StreamFacts facts, String host, String uid, String xml) {
  private static final int MOST_STREAMS = 1024;

  /** Asks for all streams and waits this long. Unlike a standing resolver it lists no dead ones. */
  public static List<Sighting> search(double seconds) {
    Lsl.require();
    List<Sighting> sightings = new ArrayList<>();
    try (Memory infos = new Memory((long) MOST_STREAMS * Long.BYTES)) {
      int count = LibLsl.lsl_resolve_all(infos, MOST_STREAMS, seconds);
      for (int i = 0; i < count; i++) {
        Pointer info = infos.getPointer((long) i * Long.BYTES);
        try {
          sightings.add(of(info));
        } catch (ImagoException e) {
          LoggerFactory.getLogger(Sighting.class).debug("A stream's answer was unreadable", e);
        } finally {
          LibLsl.lsl_destroy_streaminfo(info);
        }
      }
    }
    sightings.sort(Comparator.comparing(Sighting::name).thenComparing(Sighting::uid));
    return sightings;
  }

  public String name() {
    return facts.name();
  }

  private static Sighting of(Pointer info) {
    String xml = LibLsl.take(LibLsl.lsl_get_xml(info));
    return new Sighting(
        StreamFacts.parse(xml),
        LibLsl.lsl_get_hostname(info).getString(0, "UTF-8"),
        LibLsl.lsl_get_uid(info).getString(0, "UTF-8"),
        xml);
  }
}
