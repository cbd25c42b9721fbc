package org.imagobci.server.simulation;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import org.imagobci.io.simulate.SimulatedEeg;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has a simulated person obey the cues of a service on this machine, which may come and go. */
public final class Follower {
  private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
  private static final long RETRY_MILLIS = 300;

  private final SimulatedEeg person;
  private final int tcpPort;
  private final String opening;
  private String lastError = "";

  /**
   * @param port the service's HTTP port
   * @param station null for the default one
   */
  public Follower(SimulatedEeg person, int port, @Nullable String station, @Nullable String token) {
    this.person = person;
    tcpPort = port + 1;
    opening = line("auth", "token", token) + line("subscribe", "station", station);
  }

  /** Follows for as long as the process lives. */
  public void start() {
    Thread thread = new Thread(this::run, "imago-follower");
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    try {
      while (true) {
        follow();
        person.imagine(null);
        Thread.sleep(RETRY_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void follow() {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), tcpPort)) {
      socket.getOutputStream().write(opening.getBytes(StandardCharsets.UTF_8));
      BufferedReader in =
          new BufferedReader(
              new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
      for (String message = in.readLine(); message != null; message = in.readLine()) {
        Cue.in(Cue.parse(message)).ifPresent(cue -> person.imagine(cue.label()));
        if (message.startsWith("{\"type\":\"error\"")
            && !lastError.equals(withoutDigits(message))) {
          lastError = withoutDigits(message);
          LOG.warn("The service says: {}", message);
        }
      }
    } catch (IOException e) {
      LOG.debug("No service on port {}: {}", tcpPort, e.getMessage());
    }
  }

  /** The same refusal comes with a new time on each try. */
  private static String withoutDigits(String message) {
    return message.replaceAll("\\d", "");
  }

  private static String line(String type, String field, @Nullable String value) {
    return value == null || value.isBlank()
        ? ""
        : JsonNodeFactory.instance.objectNode().put("type", type).put(field, value) + "\n";
  }
}
