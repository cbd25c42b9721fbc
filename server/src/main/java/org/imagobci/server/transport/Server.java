package org.imagobci.server.transport;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.ImmediateEventExecutor;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.imagobci.core.ImagoException;
import org.imagobci.io.live.Discovery;
import org.imagobci.server.people.People;
import org.imagobci.server.people.PeopleRoutes;
import org.imagobci.server.protocol.StationPort;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves stations over HTTP and WebSocket on one port, and as JSON lines on the next. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);
  private static final int MOST_LOOPS = 4;

  private final EventLoopGroup loops;
  private final ChannelGroup connections = new DefaultChannelGroup(ImmediateEventExecutor.INSTANCE);
  private final Stations stations;
  private final PortPair ports;
  private final int port;
  private final String url;
  private final AtomicBoolean closed = new AtomicBoolean();

  private Server(
      ServerSettings settings,
      List<StationPort> served,
      Supplier<List<Discovery.Stream>> streams,
      @Nullable People people) {
    InetAddress address = resolve(settings.host());
    Guards guards = new Guards(settings, address);
    stations = new Stations(served);
    Routes routes =
        new Routes(
            stations, streams, guards.traffic, people == null ? null : new PeopleRoutes(people));
    // Half the cores at most: the rest are for decoding.
    int threads = Math.max(1, Math.min(MOST_LOOPS, Runtime.getRuntime().availableProcessors() / 2));
    loops = newLoops(threads);
    stations.all().forEach(hub -> hub.station.listen(hub));
    try {
      Pipelines pipelines = new Pipelines(guards, stations, routes, connections);
      ports = PortPair.bind(loops, address, settings.port(), pipelines.http(), pipelines.lines());
    } catch (ImagoException e) {
      stopThreads();
      throw e;
    }
    port = ports.port();
    String host = address.isAnyLocalAddress() ? "127.0.0.1" : settings.host();
    url =
        (guards.tls == null ? "http://" : "https://")
            + NetUtil.toSocketAddressString(host, port)
            + "/";
    if (guards.tls == null && !address.isLoopbackAddress()) {
      LOG.warn("Without a certificate and key, tokens and EEG cross the network unencrypted.");
    }
  }

  /**
   * Listens until closed.
   *
   * @param streams looks for the streams in sight; it may block
   * @throws ImagoException if a port is in use, or the settings are unsafe or unusable
   */
  public static Server start(
      ServerSettings settings,
      List<StationPort> stations,
      Supplier<List<Discovery.Stream>> streams,
      People people) {
    return new Server(settings, stations, streams, people);
  }

  /** Serves stations alone, without the routes for people. */
  public static Server start(
      ServerSettings settings,
      List<StationPort> stations,
      Supplier<List<Discovery.Stream>> streams) {
    return new Server(settings, stations, streams, null);
  }

  /** Fails as {@link #start} would over the ports and access settings, and answers nobody. */
  public static void check(ServerSettings settings) {
    InetAddress address = resolve(settings.host());
    new Guards(settings, address);
    EventLoopGroup loop = newLoops(1);
    try {
      PortPair.bind(loop, address, settings.port(), Pipelines.hangUp(), Pipelines.hangUp()).close();
    } finally {
      stop(loop);
    }
  }

  /** Runs the way out to a socket ahead of a station's first decision. It does not wait. */
  public CompletableFuture<Boolean> rehearse(StationPort station) {
    return WriteRehearsal.begin(loops, station);
  }

  /** The HTTP port. TCP clients use the next. */
  public int port() {
    return port;
  }

  /** The console's address on this machine, ending in a slash. */
  public String url() {
    return url;
  }

  /** Delivers what the stations have sent, waits a moment for clients to take it, and stops. */
  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    ports.close();
    connections.forEach(channel -> channel.pipeline().fireUserEventTriggered(ServerEvent.STOPPING));
    connections.newCloseFuture().awaitUninterruptibly(2 * TransportLimits.CLOSING.toMillis());
    stopThreads();
  }

  private void stopThreads() {
    stations.close();
    stop(loops);
  }

  private static EventLoopGroup newLoops(int threads) {
    return new MultiThreadIoEventLoopGroup(
        threads, new DefaultThreadFactory("imago-network", true), NioIoHandler.newFactory());
  }

  private static void stop(EventLoopGroup loops) {
    loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  private static InetAddress resolve(String host) {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new ImagoException(
          "The host \"" + host + "\" is unknown. Give an address of this machine, as 127.0.0.1.",
          e);
    }
  }
}
