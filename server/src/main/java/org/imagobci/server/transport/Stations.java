package org.imagobci.server.transport;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.imagobci.core.ImagoException;
import org.imagobci.server.protocol.StationPort;
import org.jspecify.annotations.Nullable;

/** The stations by name, and the threads that do what may block. */
final class Stations implements AutoCloseable {
  private static final int THREADS = 4;
  private static final long IDLE_SECONDS = 30;

  private final Map<String, Hub> hubs = new LinkedHashMap<>();
  private final List<ExecutorService> pools = new ArrayList<>();

  /** For pages, state and metrics. */
  final Executor workers = pool("http");

  /** For the search for streams, which takes seconds. */
  final Executor discovery = pool("discovery");

  /** For what is kept of people, which waits for the disk. */
  final Executor people = pool("people");

  /** For downloads and uploads, which go at the client's pace. */
  final Executor transfers = pool("transfers");

  Stations(List<StationPort> stations) {
    for (StationPort station : stations) {
      if (hubs.put(station.name(), new Hub(station, pool("requests"))) != null) {
        throw new ImagoException("Two stations are named " + station.name() + ". Rename one.");
      }
    }
  }

  Collection<Hub> all() {
    return hubs.values();
  }

  @Nullable Hub named(String name) {
    return hubs.get(name);
  }

  /** The station of a client that names none. Among several, a guess could be another patient. */
  @Nullable Hub byDefault() {
    return hubs.size() == 1 ? all().iterator().next() : named("default");
  }

  String missing(String name) {
    return "There is no station \""
        + name
        + "\". The stations are: "
        + String.join(", ", hubs.keySet())
        + ".";
  }

  @Override
  public void close() {
    pools.forEach(ExecutorService::shutdown);
  }

  /** A connection queues one task at a time. Threads exist only while there is work. */
  private Executor pool(String name) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            THREADS,
            THREADS,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(TransportLimits.CONNECTIONS),
            new DefaultThreadFactory("imago-" + name, true));
    pool.allowCoreThreadTimeOut(true);
    pools.add(pool);
    return pool;
  }
}
