package org.imagobci.server.transport;

import io.netty.channel.Channel;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import org.imagobci.server.access.RateLimit;
import org.imagobci.server.access.Sites;
import org.imagobci.server.access.Tls;
import org.imagobci.server.access.Tokens;
import org.imagobci.server.metrics.Traffic;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The access rules of one server, and its record of whom they turned away. */
final class Guards {
  private static final Logger LOG = LoggerFactory.getLogger(Guards.class);
  private static final int LOG_BURST = 10;

  final Tokens tokens;
  final Sites sites;
  final @Nullable SslContext tls;
  final Admission admission = new Admission(TransportLimits.CONNECTIONS);
  final Traffic traffic = new Traffic();
  private final RateLimit logRate = new RateLimit(1, LOG_BURST, System.nanoTime());

  Guards(ServerSettings settings, InetAddress address) {
    List<String> hosts = new ArrayList<>(settings.hosts());
    hosts.add(settings.host());
    tokens = new Tokens(address, settings.token(), settings.listenToken());
    sites = new Sites(settings.origins(), hosts, tokens.required());
    tls = Tls.load(settings.certificate(), settings.key());
  }

  boolean lacksTls(Channel channel) {
    return tls != null && channel.pipeline().get(SslHandler.class) == null;
  }

  /** Counts a refusal and, short of a flood, logs it. Nothing that the client sent is logged. */
  void note(Channel channel, Refusal refusal) {
    traffic.count(Traffic.Event.REFUSALS);
    boolean logged;
    synchronized (logRate) {
      logged = logRate.allows(System.nanoTime());
    }
    if (logged) {
      LOG.warn("Refused {}: {}", channel.remoteAddress(), refusal.message);
    }
  }
}
