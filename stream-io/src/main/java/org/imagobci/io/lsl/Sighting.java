package org.imagobci.io.lsl;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.lang.ref.Cleaner;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.StreamFacts;
import org.slf4j.LoggerFactory;

/** An outlet that answered a search. */
public final class Sighting {
  private static final int MOST_STREAMS = 1024;
  private static final double BRIEF_ANSWER_SECONDS = 0.2;
  private static final Cleaner CLEANER = Cleaner.create();

  /** What the outlets of the last search said, by uid. It never changes, and is slow to parse. */
  private static volatile Map<String, StreamFacts> lastFacts = Map.of();

  private final StreamFacts facts;
  private final String host;
  private final String uid;
  private final double sinceCreation;

  /** Only this holds the outlet's address; its XML does not. */
  private final Pointer info;

  private final Cleaner.Cleanable freeing;
  private int holders = 1;

  private Sighting(Pointer info) {
    this.info = info;
    freeing = CLEANER.register(this, () -> LibLsl.lsl_destroy_streaminfo(info));
    host = LibLsl.lsl_get_hostname(info).getString(0, "UTF-8");
    uid = LibLsl.lsl_get_uid(info).getString(0, "UTF-8");
    sinceCreation = LibLsl.lsl_local_clock() - LibLsl.lsl_get_created_at(info);
    StreamFacts known = uid.isEmpty() ? null : lastFacts.get(uid);
    facts = known != null ? known : StreamFacts.parse(LibLsl.take(LibLsl.lsl_get_xml(info)));
  }

  /** Asks for all streams and waits this long. Unlike a standing resolver it lists no dead ones. */
  public static List<Sighting> search(double seconds) {
    Resolver resolver = Lsl.resolver();
    List<Sighting> sightings = new ArrayList<>();
    try (Memory infos = new Memory((long) MOST_STREAMS * Long.BYTES)) {
      int count = resolver.search(infos, MOST_STREAMS, seconds);
      for (int i = 0; i < count; i++) {
        try {
          sightings.add(new Sighting(infos.getPointer((long) i * Long.BYTES)));
        } catch (ImagoException e) {
          LoggerFactory.getLogger(Sighting.class).debug("A stream's answer was unreadable", e);
        }
      }
    }
    lastFacts =
        sightings.stream()
            .collect(Collectors.toMap(Sighting::uid, Sighting::facts, (first, second) -> first));
    sightings.sort(Comparator.comparing(Sighting::name).thenComparing(Sighting::uid));
    return sightings;
  }

  /** Waits little longer than it takes to ask everyone, and so may miss a slow outlet. */
  public static List<Sighting> searchBriefly() {
    return search(Lsl.resolver().peerDelaySeconds() + BRIEF_ANSWER_SECONDS);
  }

  /** Without the channels' descriptions, which {@link Inlet#describe} fetches. */
  public StreamFacts facts() {
    return facts;
  }

  public String name() {
    return facts.name();
  }

  public String host() {
    return host;
  }

  /** Tells this outlet from every other, and from its own restart. */
  public String uid() {
    return uid;
  }

  /** How long the outlet had been there when the search ended, given its clock's correction. */
  public double ageSeconds(double clockCorrection) {
    return sinceCreation - clockCorrection;
  }

  /** Frees the address ahead of the garbage collector. No inlet can be made afterwards. */
  public synchronized void release() {
    if (--holders == 0) {
      freeing.clean();
    }
  }

  /** The address then stays until it has been released this many times. */
  synchronized void shareAmong(int count) {
    holders = count;
  }

  synchronized Pointer createInlet(int bufferSeconds) {
    Pointer inlet = holders <= 0 ? null : LibLsl.lsl_create_inlet(info, bufferSeconds, 0, 0);
    if (inlet == null) {
      throw new ImagoException("liblsl cannot open the stream '" + name() + "'.");
    }
    return inlet;
  }
}
