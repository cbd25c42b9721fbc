package org.imagobci.io.source;

import java.util.Set;

/**
 * The amplifier that a source has read, and keeps to.
 *
 * @param uid that of the outlet last read; a restart has another
 * @param twins the uids of other outlets that ran beside it with its name, host and source id
 */
public record KnownAmplifier(
    String name, String host, String sourceId, String uid, Set<String> twins) {
  public KnownAmplifier {
    twins = Set.copyOf(twins);
  }
}
