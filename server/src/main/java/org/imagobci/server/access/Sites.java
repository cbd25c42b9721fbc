package org.imagobci.server.access;

import io.netty.util.NetUtil;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps web pages elsewhere out. Origin tells which page asks. Host stops a page from passing as
 * the console by pointing its own domain name at this machine (DNS rebinding).
 */
public final class Sites {
  private final Set<String> origins;
  private final Set<String> hosts;
  private final boolean localNames;

  /**
   * Allows the console and the origins, under addresses, localhost and the hosts.
   *
   * @param localNames whether to answer to names that only the local network can give out, such as
   *     {@code ward-pc} and {@code ward-pc.local}
   */
  public Sites(List<String> origins, List<String> hosts, boolean localNames) {
    this.origins = origins.stream().map(Sites::origin).collect(Collectors.toUnmodifiableSet());
    this.hosts = hosts.stream().map(Sites::name).collect(Collectors.toUnmodifiableSet());
    this.localNames = localNames;
  }

  /** Whether the Host header names this service. A request without one is from no browser. */
  public boolean allowsHost(@Nullable String header) {
    if (header == null) {
      return true;
    }
    String name = name(header);
    return name.equals("localhost")
        || NetUtil.isValidIpV4Address(name)
        || NetUtil.isValidIpV6Address(name)
        || hosts.contains(name)
        || localNames && name.matches("[a-z0-9_-]+(\\.local)?");
  }

  /**
   * Whether the request comes from no page, from one of the service's own, or from a listed one.
   */
  public boolean allowsOrigin(@Nullable String origin, @Nullable String host) {
    return origin == null
        || lists(origin)
        || host != null
            && (origin.equalsIgnoreCase("http://" + host)
                || origin.equalsIgnoreCase("https://" + host));
  }

  public boolean lists(String origin) {
    return origins.contains(origin.toLowerCase(Locale.ROOT));
  }

  private static String name(String host) {
    return host.toLowerCase(Locale.ROOT).replaceFirst("\\.?(:\\d*)?$", "");
  }

  /** A setting as a browser would write it: no closing slash and no default port. */
  private static String origin(String setting) {
    String origin = setting.toLowerCase(Locale.ROOT).replaceFirst("/$", "");
    if (!origin.matches("null|[a-z][a-z0-9+.-]*://[^/*\\s]+")) {
      throw new ImagoException(
          "\""
              + setting
              + "\" is not an origin. Give scheme, host and port alone, as in"
              + " http://localhost:5173.");
    }
    return origin.replaceFirst("^(http://.*):80$|^(https://.*):443$", "$1$2");
  }
}
