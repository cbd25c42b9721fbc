package org.imagobci.io.lsl;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.LoggerFactory;

/**
 * Searches for streams on the network as it is now.
 *
 * <p>liblsl lists the adapters once, and goes blind if one gets its address later or changes it. So
 * each new set of addresses is searched by a fresh copy of the library. The first copy can open and
 * free what a later one finds, because they are the same build on the same heap.
 */
final class Resolver {
  private static final String SEARCH = "lsl_resolve_all";

  /** A copy is never unloaded, and takes about 2 MB. */
  private static final int MOST_COPIES = 64;

  private final Library library;
  private final LslConfig config;
  private final Map<List<String>, Function> byAddresses = new HashMap<>();
  private final double peerDelaySeconds;
  private Function latest;

  /**
   * @param configured whether the library took its settings for these adapters; an old one reads
   *     the file by itself, without Imago's tuning
   */
  Resolver(Library library, LslConfig config, Adapters adapters, boolean configured) {
    this.library = library;
    this.config = config;
    peerDelaySeconds = configured ? config.peerDelaySeconds() : LslConfig.USUAL_PEER_DELAY_SECONDS;
    latest = library.binary().getFunction(SEARCH);
    byAddresses.put(adapters.ipv4(), latest);
  }

  /** How long into a search all have been asked. */
  double peerDelaySeconds() {
    return peerDelaySeconds;
  }

  /** Fills {@code infos} and returns how many there are. */
  int search(Pointer infos, int capacity, double seconds) {
    return current().invokeInt(new Object[] {infos, capacity, seconds});
  }

  private synchronized Function current() {
    if (!config.namesAdapters()) {
      Adapters adapters = Adapters.now();
      latest = byAddresses.computeIfAbsent(adapters.ipv4(), addresses -> fresh(adapters));
    }
    return latest;
  }

  private Function fresh(Adapters adapters) {
    String change = "This computer's IPv4 addresses are now " + adapters.ipv4();
    String fault = "they have changed too often";
    if (byAddresses.size() <= MOST_COPIES) {
      try {
        NativeLibrary copy = library.loadAgain();
        if (Library.configure(copy, config.content(adapters))) {
          LoggerFactory.getLogger(Resolver.class).info("{}; LSL searches there.", change);
          return copy.getFunction(SEARCH);
        }
        fault = "this liblsl is older than 1.17.7";
      } catch (IOException | LinkageError e) {
        fault = String.valueOf(e.getMessage());
      }
    }
    LoggerFactory.getLogger(Resolver.class)
        .warn("{}, and LSL cannot follow ({}). If a stream is missing, restart.", change, fault);
    return latest;
  }
}
