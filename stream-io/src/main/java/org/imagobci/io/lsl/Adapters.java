package org.imagobci.io.lsl;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The network adapters that are up, but for loopback.
 *
 * @param ipv4 each adapter's name with an IPv4 address of it
 * @param ipv6Indexes the numbers of those that have an IPv6 address
 */
public record Adapters(List<String> ipv4, Set<Integer> ipv6Indexes) {
  /** None, if the system does not list them. */
  public static Adapters now() {
    List<String> ipv4 = new ArrayList<>();
    Set<Integer> ipv6 = new TreeSet<>();
    try {
      for (NetworkInterface adapter : Collections.list(NetworkInterface.getNetworkInterfaces())) {
        List<InetAddress> addresses = Collections.list(adapter.getInetAddresses());
        if (addresses.isEmpty() || !adapter.isUp() || adapter.isLoopback()) {
          continue;
        }
        for (InetAddress address : addresses) {
          if (address instanceof Inet4Address) {
            ipv4.add(adapter.getDisplayName() + " " + address.getHostAddress());
          } else {
            ipv6.add(adapter.getIndex());
          }
        }
      }
    } catch (SocketException e) {
      return new Adapters(List.of(), Set.of());
    }
    return new Adapters(ipv4.stream().sorted().toList(), ipv6);
  }
}
