package org.imagobci.server.transport;

import io.netty.channel.Channel;
import java.net.InetAddress;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.imagobci.server.access.RateLimit;

/**
 * Limits connections. When all places are taken, the oldest connection that follows no station
 * makes room, so that idle sockets cannot lock out a game or a health check.
 */
final class Admission {
  private static final int REMEMBERED_ADDRESSES = 1024;

  private final int places;
  private final Set<Channel> visitors = new LinkedHashSet<>();
  private final Set<Channel> subscribers = new HashSet<>();
  private final Map<InetAddress, RateLimit> rates = new LinkedHashMap<>(16, 0.75f, true);

  Admission(int places) {
    this.places = places;
  }

  synchronized boolean admit(Channel channel, InetAddress from, long nowNanos) {
    if (!rate(from, nowNanos).allows(nowNanos) || subscribers.size() >= places) {
      return false;
    }
    if (visitors.size() + subscribers.size() >= places) {
      Channel oldest = visitors.iterator().next();
      visitors.remove(oldest);
      oldest.close();
    }
    visitors.add(channel);
    channel.closeFuture().addListener(closed -> release(channel));
    return true;
  }

  /** From now on the connection keeps its place. */
  synchronized void subscribed(Channel channel) {
    if (visitors.remove(channel)) {
      subscribers.add(channel);
    }
  }

  private synchronized void release(Channel channel) {
    visitors.remove(channel);
    subscribers.remove(channel);
  }

  private RateLimit rate(InetAddress from, long nowNanos) {
    if (rates.size() > REMEMBERED_ADDRESSES) {
      rates.remove(rates.keySet().iterator().next());
    }
    return rates.computeIfAbsent(
        from,
        address ->
            new RateLimit(
                TransportLimits.CONNECTIONS_PER_SECOND,
                TransportLimits.CONNECTION_BURST,
                nowNanos));
  }
}
