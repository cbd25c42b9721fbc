package org.imagobci.io.lsl;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The kinds of value in an {@code lsl_api.cfg}, each with the keys of liblsl 1.18 that take it. */
enum ConfigValue {
  PORT(
      "a whole number up to 65535",
      value -> value.matches("\\d{1,5}") && Integer.parseInt(value) <= 0xFFFF,
      "ports.MulticastPort ports.BasePort ports.PortRange"),
  IPV6("disable, allow or force", "disabled?|allow(ed)?|forced?", "ports.IPv6"),
  SCOPE(
      "machine, link, site, organization or global",
      "machine|link|site|organization|global",
      "multicast.ResolveScope"),
  LEVEL("a whole number from -3 to 9", "-[0-3]|\\+?\\d", "log.level"),
  ADDRESS("an IP address", ConfigValue::isAddress, "multicast.ListenAddress"),
  ADDRESSES(
      "IP addresses, as in {192.168.1.20, 192.168.1.21}",
      value -> isSetOf(value, ConfigValue::isAddress),
      """
      multicast.MachineAddresses multicast.LinkAddresses multicast.SiteAddresses
      multicast.OrganizationAddresses multicast.GlobalAddresses multicast.AddressesOverride
      multicast.Interfaces"""),
  HOSTS(
      "addresses or names with commas between them, as in {192.168.1.20, amplifier-pc}",
      value -> isSetOf(value, host -> host.matches("[^\\s{};\"]+")),
      "lab.KnownPeers"),
  GROUP(
      "the last seven groups of an IPv6 address",
      value -> isAddress("FF02:" + value),
      "multicast.IPv6MulticastGroup"),
  NUMBER(
      "a number, with a point for decimals",
      "[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?",
      """
      multicast.TTLOverride tuning.UseProtocolVersion tuning.WatchdogCheckInterval
      tuning.WatchdogTimeThreshold tuning.SyncSendTimeout tuning.MulticastMinRTT
      tuning.MulticastMaxRTT tuning.UnicastMinRTT tuning.UnicastMaxRTT
      tuning.ContinuousResolveInterval tuning.TimerResolution tuning.MaxCachedQueries
      tuning.TimeUpdateInterval tuning.TimeUpdateMinProbes tuning.TimeProbeCount
      tuning.TimeProbeInterval tuning.TimeProbeMaxRTT tuning.OutletBufferReserveMs
      tuning.OutletBufferReserveSamples tuning.InletBufferReserveMs
      tuning.InletBufferReserveSamples tuning.SendSocketBufferSize tuning.ReceiveSocketBufferSize
      tuning.SmoothingHalftime"""),
  /** It stands between apostrophes in every search. */
  SESSION("a name without an apostrophe", "[^']+", "lab.SessionID"),
  TEXT(
      "any text",
      ".*",
      "log.file ports.AllowRandomPorts lab.ResolveOverTCP tuning.ForceDefaultTimestamps");

  private static final String BYTE = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";

  private final String expected;
  private final Predicate<String> test;
  private final List<String> keys;

  ConfigValue(String expected, String pattern, String keys) {
    this(expected, value -> value.matches(pattern), keys);
  }

  ConfigValue(String expected, Predicate<String> test, String keys) {
    this.expected = expected;
    this.test = test;
    this.keys = List.of(keys.split("\\s+"));
  }

  static @Nullable ConfigValue of(String key) {
    return Stream.of(values()).filter(kind -> kind.keys.contains(key)).findFirst().orElse(null);
  }

  /** The key in liblsl's capitals, or as it is if liblsl has none such. */
  static String spelling(String key) {
    return allKeys().filter(key::equalsIgnoreCase).findFirst().orElse(key);
  }

  /** The key of that name in another section. */
  static @Nullable String keyLike(String key) {
    return allKeys()
        .filter(known -> name(known).equalsIgnoreCase(name(key)))
        .map(known -> name(known) + " under [" + known.substring(0, known.indexOf('.')) + "]")
        .findFirst()
        .orElse(null);
  }

  /** The value as liblsl needs it, where what was meant is plain. */
  String mend(String written) {
    String value = written.replace("\"", "");
    return switch (this) {
      case SESSION, TEXT -> written;
      case IPV6, SCOPE -> value.toLowerCase(Locale.ROOT);
      case ADDRESSES, HOSTS -> value.matches("[^{}]*") ? "{" + value + "}" : value;
      default -> value;
    };
  }

  boolean accepts(String value) {
    return test.test(value);
  }

  String expected() {
    return expected;
  }

  private static Stream<String> allKeys() {
    return Stream.of(values()).flatMap(kind -> kind.keys.stream());
  }

  private static String name(String key) {
    return key.substring(key.indexOf('.') + 1);
  }

  private static boolean isSetOf(String value, Predicate<String> member) {
    return value.matches("\\{.*}")
        && Arrays.stream(value.substring(1, value.length() - 1).split(","))
            .map(String::strip)
            .filter(item -> !item.isEmpty())
            .allMatch(member);
  }

  /** Not by InetAddress, which would look a name up. */
  private static boolean isAddress(String text) {
    try {
      return text.matches("(" + BYTE + "\\.){3}" + BYTE)
          || new URI("//[" + text.replaceFirst("%.+", "") + "]").getHost() != null;
    } catch (URISyntaxException e) {
      return false;
    }
  }
}
