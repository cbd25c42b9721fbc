package org.imagobci.server.station;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.imagobci.core.ImagoException;
import org.imagobci.server.metrics.StationCounters;
import org.imagobci.server.output.Publisher;
import org.imagobci.server.people.People;
import org.imagobci.server.protocol.AdaptationState;
import org.imagobci.server.protocol.ClientMessage;
import org.imagobci.server.protocol.ProtocolJson;
import org.imagobci.server.protocol.Replies;
import org.imagobci.server.protocol.StationPort;
import org.imagobci.server.protocol.StationStatus;
import org.imagobci.server.session.DiskThreads;
import org.imagobci.server.session.LoadedModel;
import org.imagobci.server.session.Session;
import org.imagobci.server.session.SessionContext;
import org.imagobci.server.session.SessionFolder;
import org.imagobci.server.session.StationClock;
import org.imagobci.server.session.StreamBuffer;
import org.imagobci.server.settings.StationSettings;
import org.jspecify.annotations.Nullable;

/**
 * One amplifier, one session at a time, and their clients, as other threads see them. It reads what
 * the decoding thread has published, and posts their requests to that thread.
 */
final class Station implements StationPort {
  /** How long a client's next message waits for the score of its last trial to be saved. */
  private static final long SCORE_PATIENCE_SECONDS = 1;

  final DiskThreads disk;
  private final StationSettings settings;
  private final Mailbox mailbox = new Mailbox();
  private final StationCounters counters = new StationCounters();
  private final StationFolder folder;
  private final Publisher publisher;
  private final DecodingThread decoding;
  private final StationController controller;
  private final SessionChooser chooser;
  private final Thread thread;
  private CompletableFuture<Boolean> warm = CompletableFuture.completedFuture(true);

  /** Opens no stream and starts no thread yet. */
  Station(StationSettings settings, Sources sources, People people, StationClock clock) {
    this.settings = settings;
    String name = settings.name();
    folder = new StationFolder(SessionFolder.ofStation(settings.data(), name).root());
    disk = new DiskThreads(name);
    publisher = new Publisher(name, settings.lslOutput(), settings.oscTargets());
    publisher.stopped(folder.stopped());
    decoding = new DecodingThread(name, settings.source(), sources, mailbox);
    SessionContext context =
        new SessionContext(
            settings, clock, decoding::now, publisher, counters, disk, mailbox, this::refresh);
    controller = new StationController(context);
    chooser = new SessionChooser(context, people, controller, mailbox);
    thread = new Thread(() -> decoding.run(controller, () -> warm.join()), name + "-decoding");
    thread.setDaemon(true);
  }

  /** Refuses to share the station's folder with another process. */
  void holdFolder() {
    folder.hold();
  }

  /** Looks for the stream while the rest starts, and takes no samples yet. */
  void lookAhead() {
    decoding.lookAhead(controller);
  }

  /**
   * Takes the person and the model that the settings name, so that the first client's {@code hello}
   * has them.
   *
   * @param crowded whether it is one of more stations than there are cores
   * @throws ImagoException if it cannot; the station can still start, and then says why
   */
  void openFirstSession(boolean crowded) {
    chooser.openFirst();
    Session session = controller.session();
    LoadedModel model = session.model();
    if (model != null) {
      warm = session.models().beginToPrepare(model, crowded);
    }
  }

  void start() {
    Session session = controller.session();
    LoadedModel model = session.model();
    if (model != null) {
      session.models().announce(model);
    }
    thread.start();
  }

  /** Begins to stop, and does not wait. */
  void stop() {
    decoding.stop();
    if (thread.getState() == Thread.State.NEW) {
      // It then only closes the session and the source, which may take a moment.
      thread.start();
    }
  }

  /** Waits, at most until the deadline, for clients to be told and files to be closed. */
  void awaitStop(long deadlineNanos) throws InterruptedException {
    TimeUnit.NANOSECONDS.timedJoin(thread, deadlineNanos - System.nanoTime());
    disk.close(deadlineNanos);
    publisher.close();
    folder.close();
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public boolean decoding() {
    return publisher.status().state() == StationStatus.State.DECODING;
  }

  @Override
  public Replies.StationState state(int clients) {
    return publisher.state(
        controller.streamState(), controller.session().recorder().state(), counters(), clients);
  }

  @Override
  public AdaptationState adaptation() {
    return publisher.adaptation();
  }

  @Override
  public List<byte[]> greeting() {
    return publisher.greeting();
  }

  @Override
  public void listen(Listener listener) {
    publisher.listen(listener);
  }

  @Override
  public void receive(ClientMessage message, @Nullable Object connection) {
    if (message instanceof ClientMessage.SelectPerson choice) {
      chooser.selectPerson(choice.person());
    } else if (message instanceof ClientMessage.SelectModel choice) {
      chooser.selectModel(choice.model(), choice.classes());
    } else if (message instanceof ClientMessage.Play play) {
      chooser.play(play.classes());
    } else if (message instanceof ClientMessage.StartCalibration start) {
      chooser.startCalibration(start.plan(), connection);
    } else if (message instanceof ClientMessage.SetStopped wish) {
      publisher.stopped(wish.stopped());
      disk.saving().execute(() -> folder.stopped(publisher.stopped()));
      mailbox.call(controller::refresh);
    } else {
      mailbox.call(() -> act(message, connection));
    }
    if (message instanceof ClientMessage.TrialEnd && controller.session().visit() != null) {
      disk.await(SCORE_PATIENCE_SECONDS);
      // The saved score reaches the state through the mailbox.
      mailbox.call(() -> {});
    }
  }

  @Override
  public void left(Object connection) {
    mailbox.execute(() -> controller.left(connection));
  }

  @Override
  public void stopCommands() {
    publisher.stopped(true);
  }

  @Override
  public Optional<Resource> resource(List<String> path, Map<String, String> query) {
    Session session = controller.session();
    if (path.size() == 3 && path.get(0).equals("models") && path.get(2).equals("report")) {
      return session
          .models()
          .report(path.get(1))
          .map(page -> new Resource("text/html; charset=utf-8", page));
    }
    Object reply =
        switch (path.size() == 1 ? path.get(0) : "") {
          case "models" -> session.models().list(session.model());
          case "recordings" -> session.folder().listRecordings();
          case "signal" -> traces(query.getOrDefault("since", "0"));
          default -> null;
        };
    return Optional.ofNullable(reply)
        .map(value -> new Resource("application/json", ProtocolJson.bytes(value)));
  }

  @Override
  public Optional<Path> recording(String name) {
    return controller.session().folder().recordings().stream()
        .filter(file -> name.equals(String.valueOf(file.getFileName())))
        .findFirst();
  }

  @Override
  public Counters counters() {
    return counters.read();
  }

  /** Acts, on the decoding thread, on a message that needs nothing slow. */
  private void act(ClientMessage message, @Nullable Object connection) {
    Session session = controller.session();
    if (message instanceof ClientMessage.TrialStart start) {
      controller.startTrial(start.label());
    } else if (message instanceof ClientMessage.TrialEnd end) {
      session.endTrial(end.abandoned());
    } else if (message instanceof ClientMessage.SteerAdaptation steer) {
      session.steerAdaptation(steer.action());
    } else if (message instanceof ClientMessage.SteerCalibration steer) {
      controller.steerCalibration(steer.action(), connection);
    } else if (message instanceof ClientMessage.SetDifficulty wish) {
      session.difficulty(wish);
    } else if (message instanceof ClientMessage.SetRecording wish) {
      controller.record(wish.enabled());
    } else if (message instanceof ClientMessage.Fire fire) {
      controller.fire(fire.label());
    } else if (message instanceof ClientMessage.SelectStream choice) {
      controller.refuseWhileCalibrating();
      decoding.select(choice.stream(), choice.markers(), controller);
    } else {
      throw new ImagoException("Only a TCP client sends auth or subscribe.");
    }
  }

  private void refresh() {
    controller.refresh();
  }

  private Replies.Traces traces(String since) {
    if (!since.matches("\\d{1,18}")) {
      throw new ImagoException("'since' must be 0, or the 'next' of the last reply.");
    }
    StreamBuffer buffer = controller.buffer();
    return buffer == null ? Replies.Traces.NONE : buffer.traces(Long.parseLong(since));
  }
}
