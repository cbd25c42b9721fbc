package org.imagobci.server.station;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.calibration.prior.Starter;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.server.people.Exercise;
import org.imagobci.server.people.People;
import org.imagobci.server.people.Visit;
import org.imagobci.server.protocol.CalibrationPlan;
import org.imagobci.server.session.LoadedModel;
import org.imagobci.server.session.ModelStore;
import org.imagobci.server.session.Session;
import org.imagobci.server.session.SessionContext;
import org.imagobci.server.session.SessionFolder;
import org.imagobci.server.session.StarterChoice;
import org.imagobci.server.settings.StationSettings;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Chooses a station's person and model, one choice at a time. The slow part runs on the caller's
 * thread, and the decoding thread only makes the swap.
 */
final class SessionChooser {
  private static final Logger LOG = LoggerFactory.getLogger(SessionChooser.class);
  private static final List<String> BOTH_HANDS = List.of("left", "right");
  private static final long DISK_PATIENCE_SECONDS = 10;
  private static final Consumer<Session> NO_CHANGE = session -> {};

  private final SessionContext context;
  private final StationSettings settings;
  private final People people;
  private final StationController controller;
  private final Mailbox mailbox;

  SessionChooser(
      SessionContext context, People people, StationController controller, Mailbox mailbox) {
    this.context = context;
    this.people = people;
    this.controller = controller;
    this.mailbox = mailbox;
    settings = context.settings();
  }

  /**
   * Begins the session that the settings name, before the decoding thread runs.
   *
   * @throws ImagoException if it cannot be had; the station can still start, and then says why
   */
  void openFirst() {
    String person = settings.person();
    try {
      Visit visit = person == null ? null : people.checkIn(person, settings.name());
      controller.begin(session(visit), NO_CHANGE);
      Session session = controller.session();
      Path given = settings.model();
      Consumer<Session> change;
      if (given == null || Starter.isNamedBy(given)) {
        change = given == null ? usualModel(session, false) : starter(session, settings.adapt());
      } else {
        Path file = visit == null ? given : adopt(visit, given);
        change = use(session.models().load(file, modeFor(visit, file)));
      }
      controller.changeModel(session, change);
    } catch (ImagoException e) {
      controller.changeModel(
          controller.session(), session -> session.lacksModel(String.valueOf(e.getMessage())));
      throw e;
    }
  }

  synchronized void selectPerson(@Nullable String person) {
    // A session that has just ended holds its person until its files are closed.
    context.disk().await(DISK_PATIENCE_SECONDS);
    Session current = controller.session();
    Visit present = current.visit();
    if (present == null ? person == null : present.id().equalsIgnoreCase(person)) {
      String side = present == null ? null : present.person().affectedSide();
      if (mailbox.ask(() -> controller.confirmPerson(current, side))) {
        return;
      }
      context.disk().await(DISK_PATIENCE_SECONDS);
    }
    Visit visit = person == null ? null : people.checkIn(person, settings.name());
    try {
      Session next = session(visit);
      Consumer<Session> model = usualModel(next, true);
      mailbox.call(() -> controller.begin(next, model));
    } catch (RuntimeException e) {
      if (visit != null && controller.session().visit() != visit) {
        visit.close();
      }
      throw e;
    }
    LOG.info("{}: the session of {} begins.", settings.name(), person == null ? "nobody" : person);
    context.disk().await(DISK_PATIENCE_SECONDS);
  }

  synchronized void selectModel(String name, List<String> classes) {
    Session session = controller.session();
    if (name.equals(Starter.NAME) && !session.models().has(name)) {
      List<String> wanted = classes.isEmpty() ? usualClasses(session) : classes;
      change(session, use(new StarterChoice(starterRules(wanted), learning())));
      remember(session, wanted, null);
    } else {
      Path file = session.models().find(name);
      change(session, load(session, file, modeFor(session.visit(), file)));
    }
  }

  /** The model in use if it suits; else the person's newest one that does; else the starter. */
  synchronized void play(List<String> classes) {
    Session session = controller.session();
    List<String> wanted = classes.isEmpty() ? usualClasses(session) : classes;
    LoadedModel inUse = session.model();
    LoadedModel.Stored stored = inUse == null ? null : inUse.stored();
    Optional<Path> file = Optional.empty();
    if (inUse != null
        && stored != null
        && !inUse.atChance()
        && ModelStore.hasClasses(inUse.model().rules(), wanted)) {
      file = Optional.of(stored.file());
    } else if (session.visit() != null) {
      file = session.models().newestSound(wanted);
    }
    change(
        session,
        file.map(found -> load(session, found, learning()))
            .orElseGet(() -> use(new StarterChoice(starterRules(wanted), learning()))));
    remember(session, wanted, null);
  }

  void startCalibration(CalibrationPlan asked, @Nullable Object connection) {
    Session session = controller.session();
    CalibrationPlan plan =
        asked.classes().isEmpty() ? asked.withClasses(usualClasses(session)) : asked;
    mailbox.call(() -> controller.startCalibration(plan, connection));
    remember(session, plan.classes(), plan.attempted());
  }

  private Session session(@Nullable Visit visit) {
    Session session = new Session(context, visit);
    session.affectedSide(visit == null ? null : visit.person().affectedSide());
    return session;
  }

  /** A person's own model, or nobody's from the settings; failing that, the settings' starter. */
  private Consumer<Session> usualModel(Session session, boolean prepare) {
    Visit visit = session.visit();
    Path file = visit == null ? settings.modelOfNobody() : visit.model().orElse(null);
    Path given = settings.model();
    try {
      if (file != null) {
        LoadedModel model = session.models().load(file, modeFor(visit, file));
        return use(prepare ? session.models().prepare(model) : model);
      }
      return given != null && Starter.isNamedBy(given)
          ? starter(session, settings.adapt())
          : NO_CHANGE;
    } catch (ImagoException e) {
      LOG.error("{}: {}", settings.name(), e.getMessage());
      return lacking -> lacking.lacksModel(String.valueOf(e.getMessage()));
    }
  }

  /** The settings say that this model is the person's, unless it lies in another's folder. */
  private Path adopt(Visit visit, Path given) {
    Path own = visit.folder().toAbsolutePath().normalize();
    Path file = given.toAbsolutePath().normalize();
    if (file.startsWith(own.resolve("..").normalize()) && !file.startsWith(own)) {
      throw new ImagoException(
          "The model " + given + " is another person's, so " + visit.id() + " cannot use it.");
    }
    // A file that is no model must not replace the one that the person has.
    ModelFile.read(given);
    return visit.use(given, settings.adapt());
  }

  private Consumer<Session> starter(Session session, AdaptMode mode) {
    List<String> classes = settings.classes();
    return use(
        new StarterChoice(starterRules(classes.isEmpty() ? usualClasses(session) : classes), mode));
  }

  private Consumer<Session> load(Session session, Path file, AdaptMode mode) {
    LoadedModel model = session.models().load(file, mode);
    LoadedModel inUse = session.model();
    boolean same =
        inUse != null && Objects.equals(inUse.stored(), model.stored()) && inUse.mode() == mode;
    return same ? NO_CHANGE : use(session.models().prepare(model));
  }

  private void change(Session session, Consumer<Session> change) {
    mailbox.call(() -> controller.changeModel(session, change));
  }

  /**
   * A person's model that has been learning goes on learning, and so does any starter of theirs.
   */
  private AdaptMode modeFor(@Nullable Visit visit, Path file) {
    boolean learnt =
        visit != null
            && (SessionFolder.nameOf(file).startsWith(Starter.NAME + "-")
                || (visit.model().equals(Optional.of(file))
                    && AdaptMode.SUPERVISED.word().equals(visit.person().adapt())));
    return learnt ? learning() : settings.adapt();
  }

  private AdaptMode learning() {
    return settings.adapt() == AdaptMode.NONE ? AdaptMode.NONE : AdaptMode.SUPERVISED;
  }

  /** Makes these classes the person's usual ones. A null movement stays as it was. */
  private void remember(Session session, List<String> classes, @Nullable Boolean attempted) {
    Visit visit = session.visit();
    if (visit != null) {
      boolean usual = visit.person().exerciseOrDefault().attempted();
      visit.exercise(new Exercise(classes, attempted == null ? usual : attempted));
    }
  }

  private static List<String> usualClasses(Session session) {
    Visit visit = session.visit();
    return visit == null ? BOTH_HANDS : visit.person().exerciseOrDefault().classes();
  }

  private static TrialRules starterRules(List<String> classes) {
    return Starter.rules(String.join(",", classes));
  }

  private static Consumer<Session> use(LoadedModel model) {
    return session -> session.use(model);
  }

  private static Consumer<Session> use(StarterChoice choice) {
    return session -> session.use(choice);
  }
}
