package org.imagobci.io.lsl;

import java.io.File;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** liblsl's own settings. */
public final class LslConfig {
  /** Without KnownPeers, only one of several outlets on this machine may answer. */
  static final String DEFAULTS =
      """
      [lab]
      KnownPeers = {127.0.0.1}
      [log]
      level = -3
      """;

  static final String THIS_MACHINE =
      """
      [ports]
      IPv6 = disable
      [multicast]
      ResolveScope = machine
      MachineAddresses = {127.0.0.1}
      ListenAddress = 127.0.0.1
      """
          + DEFAULTS;

  private LslConfig() {}

  /** The user's {@code lsl_api.cfg}, looked for where liblsl looks. */
  public static Optional<File> file() {
    String home = Objects.toString(System.getenv("HOME"), System.getProperty("user.home"));
    return Stream.of(
            System.getenv("LSLAPICFG"),
            "lsl_api.cfg",
            home + "/lsl_api/lsl_api.cfg",
            "/etc/lsl_api/lsl_api.cfg")
        .filter(Objects::nonNull)
        .map(File::new)
        .filter(File::isFile)
        .findFirst();
  }
}
