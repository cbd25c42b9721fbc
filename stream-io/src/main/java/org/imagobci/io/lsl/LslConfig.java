package org.imagobci.io.lsl;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imagobci.core.ImagoException;
import org.imagobci.io.format.TextFile;

/** liblsl's own settings, which Imago reads and hands to it. */
public final class LslConfig {
  static final double USUAL_PEER_DELAY_SECONDS = 0.5;

  private static final String VARIABLE = "LSLAPICFG";
  private static final String PEERS = "lab.KnownPeers";
  private static final String PEER_DELAY = "tuning.MulticastMinRTT";
  private static final String ADAPTERS = "multicast.Interfaces";

  /** Without KnownPeers, only one of several outlets on this machine may answer. */
  private static final String DEFAULTS =
      """
      [lab]
      KnownPeers = {127.0.0.1}
      [log]
      level = -3
      """;

  /** Unless the user says otherwise, a clock is measured in 0.3 s rather than 0.65 s. */
  private static final Map<String, String> TUNING = Map.of("tuning.TimeProbeInterval", "0.02");

  private static final String THIS_MACHINE =
      """
      [ports]
      IPv6 = disable
      [multicast]
      ResolveScope = machine
      MachineAddresses = {127.0.0.1}
      ListenAddress = 127.0.0.1
      Interfaces = {127.0.0.1}
      """
          + DEFAULTS;

  private final Map<String, String> settings;
  private final List<String> warnings;
  private final List<String> obstacles;

  private LslConfig(ConfigLines lines, List<String> obstacles) {
    settings = lines.settings();
    warnings = new ArrayList<>(lines.warnings());
    this.obstacles = obstacles;
  }

  /** The user's {@code lsl_api.cfg}, looked for where liblsl looks. */
  public static Optional<File> file() {
    String home = Objects.toString(System.getenv("HOME"), System.getProperty("user.home"));
    return Stream.of(
            System.getenv(VARIABLE),
            "lsl_api.cfg",
            home + "/lsl_api/lsl_api.cfg",
            "/etc/lsl_api/lsl_api.cfg")
        .filter(Objects::nonNull)
        .map(File::new)
        .filter(File::isFile)
        .findFirst();
  }

  /**
   * The settings in {@link #file}, or Imago's own.
   *
   * @throws ImagoException naming the line of a fault
   */
  public static LslConfig read() {
    LslConfig config = file().map(LslConfig::read).orElseGet(() -> builtIn(DEFAULTS));
    String named = System.getenv(VARIABLE);
    if (named != null && !named.isBlank() && !new File(named).isFile()) {
      config.warnings.add(VARIABLE + " is set to " + named + ", but there is no such file.");
    }
    return config;
  }

  static LslConfig read(File file) {
    ConfigLines lines = new ConfigLines(TextFile.read(file.toPath()).text(), file.getPath());
    List<String> obstacles = new ArrayList<>();
    if (!isPlain(file)) {
      obstacles.add("save it as UTF-8 without a byte-order mark, with ordinary line ends");
    }
    if (!lines.mended().isEmpty()) {
      obstacles.add(
          "rewrite line "
              + lines.mended().stream().map(String::valueOf).collect(Collectors.joining(", "))
              + " (a comment is a whole line that begins with ';', a list has braces, capitals"
              + " matter, and a setting stands once, with a value and no quotes)");
    }
    LslConfig config = new LslConfig(lines, obstacles);
    if (!obstacles.isEmpty()) {
      config.warnings.add(
          "Imago reads %s, but other LSL programs may ignore it. For them, %s."
              .formatted(file, String.join(", and ", obstacles)));
    }
    return config;
  }

  static LslConfig thisMachine() {
    return builtIn(THIS_MACHINE);
  }

  /** What in the file may not do what its writer meant. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** What to do before liblsl can read the file by itself. */
  List<String> obstacles() {
    return obstacles;
  }

  boolean namesAdapters() {
    return settings.containsKey(ADAPTERS);
  }

  /** The text for liblsl, which takes a section's name as the start of a key. */
  String content(Adapters adapters) {
    StringBuilder text = new StringBuilder();
    tuned().forEach((key, value) -> text.append(key + " = " + value + "\n"));
    if (adapters.ipv4().isEmpty() && !namesAdapters()) {
      // With IPv6 adapters alone, liblsl sends no IPv4 query at all, not even to this machine.
      text.append(ADAPTERS + " = {127.0.0.1, 0.0.0.0, ::");
      adapters.ipv6Indexes().forEach(index -> text.append(", fe80::%" + index));
      text.append("}\n");
    }
    return text.toString();
  }

  /** How long into a search liblsl asks the known peers, this machine's outlets among them. */
  double peerDelaySeconds() {
    String delay = tuned().get(PEER_DELAY);
    return delay == null ? USUAL_PEER_DELAY_SECONDS : Double.parseDouble(delay);
  }

  private Map<String, String> tuned() {
    Map<String, String> tuned = new LinkedHashMap<>(settings);
    TUNING.forEach(tuned::putIfAbsent);
    // Without peers, liblsl would repeat its query after each delay.
    if (!settings.getOrDefault(PEERS, "").matches("[{}\\s]*")) {
      tuned.putIfAbsent(PEER_DELAY, "0.1");
    }
    return tuned;
  }

  private static LslConfig builtIn(String text) {
    return new LslConfig(new ConfigLines(text, "The built-in settings"), List.of());
  }

  private static boolean isPlain(File file) {
    try {
      String bytes = Files.readString(file.toPath(), StandardCharsets.ISO_8859_1);
      return !bytes.matches("(?s)\\xEF\\xBB\\xBF.*|.*(\\x00|\\r[^\\r\\n]).*");
    } catch (IOException e) {
      throw new ImagoException("Cannot read " + file + ": " + e.getMessage(), e);
    }
  }
}
