package org.imagobci.io.diagnose;

import static org.imagobci.io.diagnose.Finding.Level.OK;
import static org.imagobci.io.diagnose.Finding.Level.PROBLEM;
import static org.imagobci.io.diagnose.Finding.Level.WARNING;

import java.io.File;
import java.util.List;
import java.util.UUID;
import org.imagobci.io.amplifier.StreamFacts;
import org.imagobci.io.lsl.Adapters;
import org.imagobci.io.lsl.LslConfig;
import org.imagobci.io.lsl.Outlet;
import org.imagobci.io.lsl.Sighting;

/** Checks discovery by publishing two streams and looking for them among the rest. */
final class NetworkCheck {
  private static final String TOPIC = "discovery";
  private static final double SEARCH_SECONDS = 2;

  private NetworkCheck() {}

  /** Adds its findings, and returns the streams in sight other than its own. */
  @SuppressWarnings("try") // The outlets only need to exist.
  static List<Sighting> run(List<Finding> findings) {
    String id = StreamFacts.OUTPUT_SOURCE_ID + "-doctor-" + UUID.randomUUID();
    List<Sighting> seen;
    try (Outlet first = new Outlet(StreamFacts.texts("imago-doctor-1", "Probe", id));
        Outlet second = new Outlet(StreamFacts.texts("imago-doctor-2", "Probe", id))) {
      seen = Sighting.search(SEARCH_SECONDS);
    }
    List<Sighting> others = seen.stream().filter(s -> !s.facts().sourceId().equals(id)).toList();
    String settings = LslConfig.file().map(File::getPath).orElse("lsl_api.cfg");
    findings.add(ownStreams(seen.size() - others.size(), settings));
    if (others.isEmpty()) {
      findings.add(
          Finding.of(
              PROBLEM,
              TOPIC,
              "No stream is in sight. Start the amplifier's LSL connector. If it runs on another"
                  + " computer, allow UDP 16571 and TCP and UDP 16572-16604 in both firewalls, and"
                  + " add its address to KnownPeers under [lab] in %s.%s",
              settings,
              hindrances(System.getProperty("os.name", ""), Adapters.now().ipv4())));
    } else {
      List<String> names = others.stream().map(Sighting::name).toList();
      findings.add(Finding.of(OK, TOPIC, "In sight: %s.", String.join(", ", names)));
    }
    return others;
  }

  static Finding ownStreams(int found, String settings) {
    String knownPeers = "put KnownPeers = {127.0.0.1} under [lab] in " + settings;
    return switch (found) {
      case 0 ->
          Finding.of(
              PROBLEM,
              TOPIC,
              "Test streams on this computer were not found. Allow Java to use UDP 16571-16604 in"
                  + " the firewall, and %s.",
              knownPeers);
      case 1 ->
          Finding.of(
              WARNING,
              TOPIC,
              "Only one of two test streams on this computer answered; %s.",
              knownPeers);
      default ->
          Finding.of(
              OK,
              TOPIC,
              "Test streams on this computer are found, with %s.",
              LslConfig.file().map(file -> "the settings in " + file).orElse("default settings"));
    };
  }

  /** What else on this computer can hide a stream. */
  static String hindrances(String system, List<String> addresses) {
    String advice = "";
    if (addresses.isEmpty()) {
      advice = " This computer has no IPv4 address; connect it to the amplifier's network.";
    } else if (addresses.size() > 1) {
      advice =
          " This computer has several network adapters (%s); turn off VPN and virtual ones."
              .formatted(String.join(", ", addresses));
    }
    if (system.startsWith("Mac")) {
      advice +=
          " From macOS 15, allow the program that starts Imago, such as Terminal, under System"
              + " Settings > Privacy & Security > Local Network.";
    }
    return advice;
  }
}
