package org.imagobci.server.people;

import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.imagobci.calibration.calibrate.CalibrationOptions;
import org.imagobci.calibration.calibrate.Calibrator;
import org.imagobci.calibration.calibrate.Decoders;
import org.imagobci.calibration.evaluate.Evaluation;
import org.imagobci.calibration.evaluate.Evaluator;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.calibration.prior.Prior;
import org.imagobci.calibration.trial.CueCodes;
import org.imagobci.calibration.trial.Trial;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.DecoderSettings;
import org.imagobci.core.decode.Model;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.io.amplifier.Labels;
import org.imagobci.io.format.Recordings;
import org.imagobci.io.recording.Channel;
import org.imagobci.io.recording.Recording;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fits a new model to a person's recordings, and lets it take over only if it beats the model in
 * use on their latest trials. The checkpoint has learnt those, so the model in use is replayed from
 * its file instead; each model is scored on a trial before it learns from it.
 */
public final class Refit {
  private static final Logger LOG = LoggerFactory.getLogger(Refit.class);

  /** Older trials add time and little accuracy. */
  private static final int ENOUGH_TRIALS = 600;

  /** The share of the heap for recordings; the fit needs the rest. */
  private static final double HEAP_SHARE = 0.3;

  static final String MORE_MEMORY = "Run imago people refit with more, as in JAVA_OPTS=-Xmx4g.";

  private static final String PREFIX = "refit-";
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss", Locale.ROOT);

  private record Finding(@Nullable Model winner, String text) {}

  private final People people;
  private final PersonFolder folder;
  private final Person person;
  private final List<Path> files;
  private final Set<Instant> sessions;
  private final Instant started;
  private final String decoder;
  private final CalibrationOptions options;

  Refit(People people, String id, String decoder, CalibrationOptions options) {
    this.people = people;
    this.decoder = decoder;
    this.options = options.decoder(decoder);
    started = people.clock().instant();
    folder = people.folder(id);
    sessions = folder.sessions().keySet();
    files = folder.recordings();
    person =
        people
            .editIfAway(id, unchanged -> unchanged)
            .orElseThrow(
                () ->
                    PersonException.conflict(
                        folder.id() + " is at a station. A refit runs between sessions."));
  }

  /**
   * Refits one person, who must be at no station. If they return meanwhile, nothing changes.
   *
   * @param decoder null for the person's own choice, or else the default
   */
  public static RefitOutcome run(People people, String id, @Nullable String decoder, Prior prior) {
    String own = people.folder(id).read().refitDecoder();
    String usual = own == null || own.equals(Refits.OFF) ? Decoders.DEFAULT : own;
    CalibrationOptions options = new CalibrationOptions().prior(prior);
    return new Refit(people, id, Objects.requireNonNullElse(decoder, usual), options).run();
  }

  RefitOutcome run() {
    Path current =
        folder
            .model(person.model())
            .orElseThrow(
                () ->
                    new ImagoException(
                        person.id()
                            + " has no model yet. Play or calibrate first, or assign one."));
    Finding finding;
    try {
      finding = compare(current);
    } catch (ImagoException e) {
      finding = new Finding(null, "The model stays. " + e.getMessage());
    }
    return conclude(finding);
  }

  private Finding compare(Path file) {
    Model current = ModelFile.read(file);
    TrialRules rules = current.rules();
    NavigableMap<Integer, Recording> recordings = latestRecordings(rules);
    int firstFresh = firstAfter(file);
    HeldOut split =
        HeldOut.of(List.copyOf(recordings.values()), recordings.tailMap(firstFresh).size(), rules);
    options
        .classes(codes(rules))
        .trial(rules.fromSeconds(), rules.toSeconds())
        .falseCommands(current.safeguards().falsePerMinute());

    Evaluator inUse = evaluator(current);
    for (int i = firstFresh; i < recordings.firstKey() && learns(); i++) {
      read(files.get(i)).ifPresent(older -> replayIfItFits(inUse, older));
    }
    split.unlearnt().forEach(inUse::add);
    int[][] before = inUse.result().confusion();
    split.latest().forEach(inUse::add);
    double toBeat = balancedAccuracy(inUse.result().confusion(), before);

    Evaluator challenger = evaluator(fit(split.earlier()));
    split.latest().forEach(challenger::add);
    Evaluation result = challenger.result();
    String scores =
        "On the latest %d trials, a refit with %s got %.0f%% right and the model in use %.0f%%."
            .formatted(result.trials(), decoder, 100 * result.balancedAccuracy(), 100 * toBeat);
    if (result.balancedAccuracy() <= toBeat + 1e-9) {
      return new Finding(null, "The model stays. " + scores);
    }
    Model winner = fit(split.all());
    return winner.score().aboveChance()
        ? new Finding(winner, "The model was replaced. " + scores)
        : new Finding(
            null, "The model stays. " + scores + " Over all trials the refit is at chance.");
  }

  /** The latest recordings with trials and with one cap, by their place among the files. */
  private NavigableMap<Integer, Recording> latestRecordings(TrialRules rules) {
    NavigableMap<Integer, Recording> chosen = new TreeMap<>();
    double room = HEAP_SHARE * Runtime.getRuntime().maxMemory();
    int trials = 0;
    for (int i = files.size() - 1; i >= 0 && trials < ENOUGH_TRIALS; i--) {
      if (files.get(i).toFile().length() > room) {
        if (chosen.isEmpty()) {
          throw new ImagoException(
              Folders.name(files.get(i)) + " is too large for the heap. " + MORE_MEMORY);
        }
        break;
      }
      Recording recording = read(files.get(i)).orElse(null);
      if (recording != null
          && hasEveryClass(recording, rules)
          && (chosen.isEmpty()
              || electrodes(recording).equals(electrodes(chosen.lastEntry().getValue())))) {
        chosen.put(i, recording);
        trials += HeldOut.trials(recording, rules).size();
        room -= (double) Float.BYTES * recording.length() * recording.channels().size();
      }
    }
    return chosen;
  }

  /**
   * The place of the first file that ended after the model was made, which it was not fitted to.
   */
  private int firstAfter(Path model) {
    Instant made = Folders.modified(model);
    return (int) files.stream().filter(file -> !Folders.modified(file).isAfter(made)).count();
  }

  /**
   * A recording of another exercise shares some classes, and would tie the others to their days.
   */
  private static boolean hasEveryClass(Recording recording, TrialRules rules) {
    return HeldOut.trials(recording, rules).stream().map(Trial::label).distinct().count()
        == rules.classes().size();
  }

  private static Set<String> electrodes(Recording recording) {
    return recording.channels().stream()
        .filter(Channel::eeg)
        .map(each -> Labels.canonical(each.label()))
        .collect(Collectors.toSet());
  }

  private static Optional<Recording> read(Path file) {
    try {
      return Optional.of(Recordings.read(file));
    } catch (ImagoException e) {
      LOG.warn("Left out of the refit: {}", e.getMessage());
      return Optional.empty();
    }
  }

  private static void replayIfItFits(Evaluator evaluator, Recording recording) {
    try {
      evaluator.add(recording);
    } catch (ImagoException otherCap) {
      LOG.debug("Not replayed: {}", otherCap.getMessage());
    }
  }

  /** In the order of the classes, which the new model keeps. */
  private static Map<String, String> codes(TrialRules rules) {
    Map<String, String> codes = new LinkedHashMap<>();
    for (String name : rules.classes()) {
      if (!rules.codes().containsValue(name)) {
        codes.put(CueCodes.markerFor(name), name);
      }
      rules.codes().entrySet().stream()
          .filter(cue -> cue.getValue().equals(name))
          .forEach(cue -> codes.put(cue.getKey(), name));
    }
    return codes;
  }

  private Model fit(List<Recording> recordings) {
    return Calibrator.calibrateRecordings(recordings, options, (step, fraction) -> {}).model();
  }

  private boolean learns() {
    return mode() == AdaptMode.SUPERVISED;
  }

  private AdaptMode mode() {
    return Arrays.stream(AdaptMode.values())
        .filter(mode -> mode.word().equals(person.adapt()))
        .findFirst()
        .orElse(AdaptMode.RECENTER);
  }

  private Evaluator evaluator(Model model) {
    return new Evaluator(model, DecoderSettings.of(mode()));
  }

  /** The mean recall of the trials that were added between two counts. */
  private static double balancedAccuracy(int[][] after, int[][] before) {
    double sum = 0;
    for (int k = 0; k < after.length; k++) {
      int trials = IntStream.of(after[k]).sum() - IntStream.of(before[k]).sum();
      sum += (double) (after[k][k] - before[k][k]) / trials;
    }
    return sum / after.length;
  }

  private RefitOutcome conclude(Finding finding) {
    RefitOutcome outcome =
        new RefitOutcome(started.toString(), finding.winner != null, finding.text);
    try (People.Transit transit = people.transit()) {
      Path draft = Folders.create(transit.folder()).resolve("model");
      if (finding.winner != null) {
        ModelFile.write(draft, finding.winner);
      }
      Optional<Person> after =
          people.editIfAway(
              person.id(),
              now ->
                  !unchanged(now)
                      ? now
                      : (outcome.replaced() ? adopt(now, draft) : now).withLastRefit(outcome));
      return after
          .map(Person::lastRefit)
          .filter(outcome::equals)
          .orElse(
              new RefitOutcome(
                  outcome.time(),
                  false,
                  "The model stays: " + person.id() + " came back meanwhile."));
    }
  }

  /** After another session, the model in use knows more than the one that was compared. */
  private boolean unchanged(Person now) {
    return now.created().equals(person.created())
        && Objects.equals(now.model(), person.model())
        && folder.sessions().keySet().equals(sessions);
  }

  private Person adopt(Person now, Path draft) {
    Path file =
        Folders.unused(
            folder.models(),
            PREFIX + STAMP.format(LocalDateTime.now(people.clock())),
            PersonFolder.MODEL_EXTENSION);
    Folders.move(draft, file);
    return now.withModel(Folders.stem(file), now.adapt());
  }
}
