package org.imagobci.server.station;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.imagobci.core.ImagoException;
import org.imagobci.io.live.Discovery;
import org.imagobci.server.people.People;
import org.imagobci.server.people.Refits;
import org.imagobci.server.protocol.StationPort;
import org.imagobci.server.session.StationClock;
import org.imagobci.server.settings.ServiceSettings;
import org.imagobci.server.settings.StationSettings;
import org.imagobci.server.transport.Server;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running service: its stations, and the server in front of them. */
public final class Service implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);

  /** Docker kills a container ten seconds after it asked it to stop. */
  private static final long STOP_NANOS = TimeUnit.SECONDS.toNanos(6);

  private final List<Station> stations;
  private final People people;
  private final Refits refits;
  private final Server server;

  private Service(List<Station> stations, People people, Refits refits, Server server) {
    this.refits = refits;
    this.stations = stations;
    this.people = people;
    this.server = server;
  }

  /**
   * Reads the models, opens the ports and starts the stations. One station's unusable model keeps
   * no other from starting.
   *
   * @param streams looks for the streams in sight
   */
  public static Service start(
      ServiceSettings settings, Sources sources, Supplier<List<Discovery.Stream>> streams) {
    People people = new People(settings.data(), StationClock.SYSTEM.calendar());
    List<Station> stations = new ArrayList<>();
    for (StationSettings each : settings.stations()) {
      stations.add(new Station(each, sources, people, StationClock.SYSTEM));
    }
    try {
      stations.forEach(Station::holdFolder);
      // A prior that cannot be read should not come to light after a calibration.
      settings.stations().stream()
          .filter(each -> each.prior() != null)
          .forEach(StationSettings::readPrior);
      stations.forEach(Station::lookAhead);
      openSessions(stations);
      Server server = Server.start(settings.server(), List.copyOf(stations), streams, people);
      Refits refits = new Refits(people, settings.refit(), settings.prior());
      stations.forEach(Station::start);
      server.rehearse(stations.get(0));
      return new Service(stations, people, refits, server);
    } catch (ImagoException e) {
      stop(stations);
      people.close();
      throw e;
    }
  }

  /** Fails as {@link #start} would over its ports and access settings, ahead of slow work. */
  public static void checkPorts(ServiceSettings settings) {
    Server.check(settings.server());
  }

  /** The console's address. */
  public String url() {
    return server.url();
  }

  /** The HTTP port. TCP clients use the next. */
  public int port() {
    return server.port();
  }

  public List<StationPort> stations() {
    return List.copyOf(stations);
  }

  /** Tells clients, closes the recordings, saves checkpoints and closes the ports. */
  @Override
  public void close() {
    LOG.info("Stopping.");
    refits.close();
    stop(stations);
    server.close();
    people.close();
  }

  private static void openSessions(List<Station> stations) {
    boolean crowded = stations.size() > Runtime.getRuntime().availableProcessors();
    int failed = 0;
    for (Station station : stations) {
      try {
        station.openFirstSession(crowded);
      } catch (ImagoException e) {
        if (++failed == stations.size()) {
          throw e;
        }
        LOG.error("{}: {}", station.name(), e.getMessage());
      }
    }
  }

  private static void stop(List<Station> stations) {
    long deadline = System.nanoTime() + STOP_NANOS;
    stations.forEach(Station::stop);
    try {
      for (Station station : stations) {
        station.awaitStop(deadline);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
