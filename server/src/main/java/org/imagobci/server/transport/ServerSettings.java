package org.imagobci.server.transport;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the server listens, and for whom.
 *
 * @param port for HTTP and WebSocket, with TCP on the next; 0 takes any free pair
 * @param token lets a client do everything; needed on any address but loopback
 * @param listenToken lets a client receive events, state and metrics
 * @param certificate a PEM chain that, with the key, turns TLS on
 * @param origins web pages elsewhere that may use the service
 * @param hosts domain names that the service answers to
 */
public record ServerSettings(
    String host,
    int port,
    @Nullable String token,
    @Nullable String listenToken,
    @Nullable Path certificate,
    @Nullable Path key,
    List<String> origins,
    List<String> hosts) {
  public ServerSettings {
    origins = List.copyOf(origins);
    hosts = List.copyOf(hosts);
  }

  /** For this machine alone, without token or TLS. */
  public static ServerSettings loopback(int port) {
    return new ServerSettings("127.0.0.1", port, null, null, null, null, List.of(), List.of());
  }

  /** Leaves the tokens out, so that they reach no log. */
  @Override
  public String toString() {
    return "ServerSettings[" + host + ":" + port + "]";
  }
}
