package org.imagobci.server.session;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.calibration.prior.Starter;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.signal.Input;
import org.imagobci.core.signal.Montage;
import org.imagobci.io.amplifier.Binding;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.source.StreamDescription;
import org.imagobci.server.protocol.Replies.ListedModel;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The models that one session may use. A client's name for a model is looked up among those that
 * are listed, and never made into a path. Every method blocks.
 */
public final class ModelStore {
  private static final Logger LOG = LoggerFactory.getLogger(ModelStore.class);
  private static final int READ_ATTEMPTS = 3;
  private static final long DISK_PATIENCE_SECONDS = 10;

  /** A model, and the hash of the very bytes that it was read from. */
  record Hashed(Model model, String fingerprint) {}

  /** What is kept in mind of a model without loading it. */
  private record Outline(String decoder, TrialRules rules, Montage montage, Model.Score score) {}

  /** A file as it was at one time; without an outline, it was no usable model. */
  private record Seen(long modified, Optional<Outline> outline) {}

  private final SessionContext context;
  private final String station;
  private final SessionFolder folder;
  private final Checkpoints checkpoints;
  private final boolean personal;
  private final Map<Path, Seen> seen = new ConcurrentHashMap<>();
  private boolean closed;

  ModelStore(
      SessionContext context, SessionFolder folder, Checkpoints checkpoints, boolean personal) {
    this.context = context;
    this.folder = folder;
    this.checkpoints = checkpoints;
    this.personal = personal;
    station = context.settings().name();
  }

  /** Reads a model, and goes on from its checkpoint if it has one. */
  public LoadedModel load(Path file, AdaptMode mode) {
    Hashed read = read(file, ModelFile::read);
    Decoder decoder = decoder(read.model(), mode);
    // The model may have been in use a moment ago, with its last checkpoint still on the way.
    context.disk().await(DISK_PATIENCE_SECONDS);
    boolean resumed = checkpoints.resume(read.fingerprint(), decoder.adaptation());
    LoadedModel.Stored stored = new LoadedModel.Stored(file, read.fingerprint());
    return new LoadedModel(SessionFolder.nameOf(file), stored, decoder, resumed);
  }

  /** Logs what the user should know of a model that is about to be used, and compiles its path. */
  public LoadedModel prepare(LoadedModel loaded) {
    announce(loaded);
    warm(loaded).done().join();
    return loaded;
  }

  /**
   * Like {@link #prepare}, but returns at once and logs nothing. The result completes when decoding
   * may begin.
   *
   * @param crowded whether so many stations begin that slow code would leave the JIT no time
   */
  public CompletableFuture<Boolean> beginToPrepare(LoadedModel loaded, boolean crowded) {
    Warmup.Stages stages = warm(loaded);
    return crowded ? stages.done() : stages.safe();
  }

  private Warmup.Stages warm(LoadedModel loaded) {
    return Warmup.begin(loaded, () -> decoder(loaded.model(), loaded.mode()), context);
  }

  /** Logs which model is coming into use, and what is wrong with it. */
  public void announce(LoadedModel loaded) {
    Model model = loaded.model();
    LoadedModel.Stored stored = loaded.stored();
    LOG.info(
        "{}: model {} ({}; {})",
        station,
        stored == null ? loaded.name() : stored.file(),
        model.decoder(),
        String.join(", ", model.classes()));
    if (loaded.atChance()) {
      LOG.warn("{}: this model's calibration was no better than chance.", station);
    }
    if (loaded.mode() == AdaptMode.SUPERVISED && !loaded.decoder().adaptation().learns()) {
      LOG.warn("{}: {} cannot learn online, so it is only recentred.", station, model.decoder());
    }
    if (loaded.resumed()) {
      LOG.info("{}: resumed from its checkpoint.", station);
    }
  }

  public boolean has(String name) {
    return byName().containsKey(name);
  }

  public Path find(String name) {
    Map<String, Path> models = byName();
    Path file = models.getOrDefault(name, models.get(name.replaceFirst("\\.imago$", "")));
    if (file == null) {
      throw new ImagoException(
          "There is no model '%s'. %s has %s."
              .formatted(
                  name,
                  personal ? "The person" : "The station",
                  models.isEmpty() ? "none" : String.join(", ", models.keySet())));
    }
    return file;
  }

  /** The newest model of these classes that a calibration found to be above chance. */
  public Optional<Path> newestSound(List<String> classes) {
    return newest(outline -> outline.score().aboveChance() && hasClasses(outline.rules(), classes));
  }

  public static boolean hasClasses(TrialRules rules, List<String> classes) {
    return Set.copyOf(rules.classes()).equals(Set.copyOf(classes));
  }

  public List<ListedModel> list(@Nullable LoadedModel inUse) {
    LoadedModel.Stored stored = inUse == null ? null : inUse.stored();
    return byName().values().stream()
        .flatMap(file -> listed(file, stored != null && stored.file().equals(file)))
        .toList();
  }

  public Optional<byte[]> report(String name) {
    Optional<Path> file = Optional.ofNullable(byName().get(name)).flatMap(this::reportOf);
    try {
      return file.isEmpty() ? Optional.empty() : Optional.of(Files.readAllBytes(file.get()));
    } catch (IOException e) {
      throw new ImagoException("Cannot read the report of '" + name + "'.", e);
    }
  }

  /** Saves a model under a new name that begins with the kind. */
  public synchronized Path save(String kind, Model model) {
    requireOpen();
    return folder.save(kind, model);
  }

  public synchronized void saveReport(Path model, String html) {
    requireOpen();
    folder.saveReport(model, html);
  }

  /** Work that outlives the session must not write to a folder that may have been deleted. */
  synchronized void close() {
    closed = true;
  }

  /**
   * The starter for a stream. A person's is kept with what it has learnt, for as long as it fits
   * their cap. Nobody's is not, since the next head may be another.
   */
  LoadedModel starter(StarterChoice choice, StreamDescription stream) {
    if (!personal) {
      Decoder decoder = decoder(fit(choice, stream), choice.mode());
      return prepare(new LoadedModel(Starter.NAME, null, decoder, false));
    }
    Path file =
        newest(outline -> isStarterFor(outline, choice.rules(), stream))
            .orElseGet(() -> save(Starter.NAME, fit(choice, stream)));
    return prepare(load(file, choice.mode()));
  }

  /** A file that is replaced while it is read is read again, or it would get a wrong checkpoint. */
  static Hashed read(Path file, Function<Path, Model> reader) {
    if (!Files.isRegularFile(file)) {
      // The reader says what is there instead.
      reader.apply(file);
    }
    for (int attempt = 0; attempt < READ_ATTEMPTS; attempt++) {
      String before = ModelFile.fingerprint(file);
      Model model = reader.apply(file);
      if (before.equals(ModelFile.fingerprint(file))) {
        return new Hashed(model, before);
      }
    }
    throw new ImagoException("The model " + file + " keeps changing. Try again when it is saved.");
  }

  private Model fit(StarterChoice choice, StreamDescription stream) {
    List<String> labels =
        stream.channels().stream().filter(Channel::eeg).map(Channel::label).toList();
    return Starter.fit(context.settings().readPrior(), labels, stream.rateHz(), choice.rules());
  }

  private static boolean isStarterFor(Outline outline, TrialRules rules, StreamDescription stream) {
    if (!outline.decoder().equals(Starter.NAME)
        || !hasClasses(outline.rules(), rules.classes())
        || !outline.rules().codes().entrySet().containsAll(rules.codes().entrySet())) {
      return false;
    }
    try {
      Binding.tolerant(outline.montage(), stream.channels(), stream.rateHz());
      return true;
    } catch (ImagoException otherCap) {
      return false;
    }
  }

  private Decoder decoder(Model model, AdaptMode mode) {
    DecoderSettings usual = context.settings().decoder();
    return new Decoder(
        model,
        Input.matching(model.montage()),
        new DecoderSettings(mode, usual.commands(), usual.falsePerMinute()));
  }

  private void requireOpen() {
    if (closed) {
      throw new ImagoException("The session has ended.");
    }
  }

  private Optional<Path> newest(Predicate<Outline> wanted) {
    return folder.models().stream()
        .filter(file -> outline(file).filter(wanted).isPresent())
        .findFirst();
  }

  private Stream<ListedModel> listed(Path file, boolean active) {
    return outline(file).stream()
        .map(
            outline ->
                new ListedModel(
                    SessionFolder.nameOf(file),
                    outline.decoder(),
                    outline.rules().classes(),
                    outline.score().trials() == 0 ? null : outline.score().accuracy(),
                    LoadedModel.aboveChance(outline.score()),
                    SessionFolder.modified(file),
                    active,
                    reportOf(file).isPresent()));
  }

  /** The folder's models and, for nobody, the one from the settings wherever that lies. */
  private Map<String, Path> byName() {
    Map<String, Path> models = new LinkedHashMap<>();
    folder.models().forEach(file -> models.put(SessionFolder.nameOf(file), file));
    Path given = personal ? null : context.settings().modelOfNobody();
    if (given != null) {
      models.put(SessionFolder.nameOf(given), given);
    }
    return models;
  }

  /** A page beside a model from elsewhere could be anything, so only the folder's are served. */
  private Optional<Path> reportOf(Path model) {
    return Optional.of(folder.report(model)).filter(Files::isRegularFile);
  }

  private Optional<Outline> outline(Path file) {
    long modified = file.toFile().lastModified();
    return seen.compute(
            file,
            (key, old) ->
                old != null && old.modified() == modified
                    ? old
                    : new Seen(modified, readOutline(file)))
        .outline();
  }

  private static Optional<Outline> readOutline(Path file) {
    try {
      Model model = ModelFile.read(file);
      return Optional.of(
          new Outline(model.decoder(), model.rules(), model.montage(), model.score()));
    } catch (ImagoException e) {
      LOG.warn("Left out of the list: {}", e.getMessage());
      return Optional.empty();
    }
  }
}
