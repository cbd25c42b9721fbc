package org.imagobci.server.station;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.decode.Model;
import org.imagobci.core.signal.Input;
import org.imagobci.server.record.Checkpoints;
import org.imagobci.server.record.DataFolder;
import org.imagobci.server.settings.StationSettings;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A station's models and recordings on disk. A client's name for a model is looked up among those
 * that are listed, and never made into a path. Every method blocks.
 */
final class Shelf {
  private static final Logger LOG = LoggerFactory.getLogger(Shelf.class);

  /** What the list says of a file as it was at one time; nothing, if it was no usable model. */
  private record Entry(long modified, @Nullable ObjectNode facts) {}

  private final StationSettings settings;
  private final DataFolder folder;
  private final Checkpoints checkpoints;
  private final Map<Path, Entry> entries = new ConcurrentHashMap<>();

  Shelf(StationSettings settings, DataFolder folder, Checkpoints checkpoints) {
    this.settings = settings;
    this.folder = folder;
    this.checkpoints = checkpoints;
  }

  /** Reads a model, and goes on from its checkpoint if it has one. */
  LoadedModel load(Path file) {
    Model model = ModelFile.read(file);
    String fingerprint = ModelFile.fingerprint(file);
    Decoder decoder = new Decoder(model, Input.matching(model.montage()), settings.decoder());
    boolean resumed = checkpoints.resume(fingerprint, decoder.adaptation());
    return new LoadedModel(DataFolder.nameOf(file), file, fingerprint, decoder, resumed);
  }

  /** Logs what the user should know of a model that is about to be used. */
  void introduce(LoadedModel loaded) {
    Model model = loaded.model();
    String station = settings.name();
    LOG.info(
        "{}: model {} ({}; {})",
        station,
        loaded.file(),
        model.decoder(),
        String.join(", ", model.classes()));
    if (!model.score().aboveChance()) {
      LOG.warn("{}: this model's calibration was no better than chance.", station);
    }
    if (settings.decoder().adapt() == AdaptMode.SUPERVISED
        && !loaded.decoder().adaptation().learns()) {
      LOG.warn("{}: {} cannot learn online, so it is only recentred.", station, model.decoder());
    }
    if (loaded.resumed()) {
      LOG.info("{}: resumed from its checkpoint.", station);
    }
  }

  Path find(String name) {
    Map<String, Path> models = byName();
    Path file = models.getOrDefault(name, models.get(name.replaceFirst("\\.imago$", "")));
    if (file == null) {
      String known = models.isEmpty() ? "none" : String.join(", ", models.keySet());
      throw new ImagoException("There is no model '" + name + "'. The station has " + known + ".");
    }
    return file;
  }

  ArrayNode models(@Nullable Path active) {
    ArrayNode list = Messages.JSON.createArrayNode();
    byName()
        .forEach(
            (name, file) -> {
              Entry entry = entry(file);
              if (entry.facts() != null) {
                list.addObject()
                    .put("name", name)
                    .<ObjectNode>setAll(entry.facts())
                    .put("modified", modified(file))
                    .put("active", file.equals(active))
                    .put("report", reportOf(file).isPresent());
              }
            });
    return list;
  }

  Optional<byte[]> report(String name) {
    Optional<Path> file = Optional.ofNullable(byName().get(name)).flatMap(this::reportOf);
    try {
      return file.isEmpty() ? Optional.empty() : Optional.of(Files.readAllBytes(file.get()));
    } catch (IOException e) {
      throw new ImagoException("Cannot read the report of '" + name + "'.", e);
    }
  }

  ArrayNode recordings() {
    ArrayNode list = Messages.JSON.createArrayNode();
    for (Path file : folder.recordings()) {
      list.addObject()
          .put("name", String.valueOf(file.getFileName()))
          .put("bytes", file.toFile().length())
          .put("modified", modified(file));
    }
    return list;
  }

  /** The folder's models, and the one from the settings wherever that lies. */
  private Map<String, Path> byName() {
    Map<String, Path> models = new LinkedHashMap<>();
    folder.models().forEach(file -> models.put(DataFolder.nameOf(file), file));
    Path given = settings.model();
    if (given != null) {
      models.put(DataFolder.nameOf(given), given);
    }
    return models;
  }

  /** A page beside a model from elsewhere could be anything, so only the folder's are served. */
  private Optional<Path> reportOf(Path model) {
    return Optional.of(folder.report(model)).filter(Files::isRegularFile);
  }

  private Entry entry(Path file) {
    long modified = file.toFile().lastModified();
    return entries.compute(
        file, (key, old) -> old != null && old.modified() == modified ? old : read(file, modified));
  }

  private static Entry read(Path file, long modified) {
    try {
      Model model = ModelFile.read(file);
      ObjectNode facts = Messages.JSON.createObjectNode().put("decoder", model.decoder());
      model.classes().forEach(facts.putArray("classes")::add);
      facts.put("cv_accuracy", model.score().accuracy());
      return new Entry(modified, facts.put("above_chance", model.score().aboveChance()));
    } catch (ImagoException e) {
      LOG.warn("Left out of the list: {}", e.getMessage());
      return new Entry(modified, null);
    }
  }

  private static String modified(Path file) {
    return Instant.ofEpochSecond(file.toFile().lastModified() / 1000).toString();
  }
}
