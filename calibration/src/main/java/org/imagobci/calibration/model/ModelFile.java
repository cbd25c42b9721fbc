package org.imagobci.calibration.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.ImagoException;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.covariance.Layout;
import org.imagobci.core.covariance.View;
import org.imagobci.core.decode.Adaptation;
import org.imagobci.core.decode.Model;
import org.imagobci.core.decode.TrialRules;
import org.imagobci.core.filter.Band;
import org.imagobci.core.recenter.Baseline;
import org.imagobci.core.restore.Classifiers;
import org.imagobci.core.signal.Montage;

/** Reads and writes {@code *.imago} files. docs/model-file.md gives the format. */
public final class ModelFile {
  private static final String KIND = "model";
  private static final int MOST_HOPS = 16 * 120;
  private static final int MOST_HOP_SAMPLES = 1 << 16;

  private ModelFile() {}

  /** Reads a model, and proves that it can score a window. */
  public static Model read(Path file) {
    return ArrayZip.read(file, KIND, archive -> tried(model(archive)));
  }

  /** Writes a model atomically. */
  public static void write(Path file, Model model) {
    ArrayZip archive = new ArrayZip(KIND);
    ObjectNode root = archive.document().put("decoder", model.decoder());
    model.classes().forEach(root.putArray("classes")::add);
    model.rules().codes().forEach(root.putObject("cue_codes")::put);
    root.putObject("trial")
        .put("from_s", model.rules().fromSeconds())
        .put("to_s", model.rules().toSeconds());
    model.montage().labels().forEach(root.putArray("channels")::add);
    model.montage().used().forEach(root.putArray("used_channels")::add);
    root.put("rate", model.montage().rateHz());
    Model.Score score = model.score();
    root.putObject("score")
        .put("trials", score.trials())
        .put("cv_accuracy", score.accuracy())
        .put("cv_kappa", score.kappa())
        .put("above_chance", score.aboveChance());
    ObjectNode pipeline =
        root.putObject("pipeline")
            .put("hop_samples", model.layout().hopSamples())
            .put("shrinkage", model.layout().shrinkage());
    ArrayNode views = pipeline.putArray("views");
    for (View view : model.layout().views()) {
      views
          .addObject()
          .put("low_hz", view.band().lowHz())
          .put("high_hz", view.band().highHz())
          .put("length_hops", view.lengthHops())
          .put("lag_hops", view.lagHops());
    }
    archive.put(pipeline.putObject("classifier"), model.classifier());
    SafeguardsJson.put(archive, root.putObject("safeguards"), model.safeguards());
    archive.write(file);
  }

  /** The SHA-256 of the file, which ties a checkpoint to the model it came from. */
  public static String fingerprint(Path file) {
    try (DigestInputStream in =
        new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
      in.transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(in.getMessageDigest().digest());
    } catch (IOException e) {
      throw new ImagoException(
          "Cannot read the model " + file + ": " + AtomicFile.reason(e) + ".", e);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  private static Model model(ArrayZip archive) {
    JsonNode root = archive.document();
    Map<String, String> codes = new LinkedHashMap<>();
    Fields.of(root, "cue_codes")
        .properties()
        .forEach(each -> codes.put(each.getKey(), each.getValue().asText()));
    JsonNode trial = Fields.of(root, "trial");
    JsonNode pipeline = Fields.of(root, "pipeline");
    JsonNode score = Fields.of(root, "score");
    return new Model(
        Fields.text(root, "decoder"),
        new TrialRules(
            Fields.list(root, "classes", JsonNode::asText),
            codes,
            Fields.number(trial, "from_s"),
            Fields.number(trial, "to_s")),
        new Montage(
            Fields.list(root, "channels", JsonNode::asText),
            Fields.list(root, "used_channels", JsonNode::asInt),
            Fields.number(root, "rate")),
        new Layout(
            Fields.whole(pipeline, "hop_samples", MOST_HOP_SAMPLES),
            Fields.list(pipeline, "views", ModelFile::view),
            Fields.number(pipeline, "shrinkage")),
        archive.parameters(Fields.of(pipeline, "classifier")),
        SafeguardsJson.read(archive, Fields.of(root, "safeguards")),
        new Model.Score(
            Fields.whole(score, "trials", Integer.MAX_VALUE),
            Fields.number(score, "cv_accuracy"),
            Fields.number(score, "cv_kappa"),
            Fields.of(score, "above_chance").asBoolean()));
  }

  private static View view(JsonNode node) {
    return new View(
        new Band(Fields.number(node, "low_hz"), Fields.number(node, "high_hz")),
        Fields.whole(node, "length_hops", MOST_HOPS),
        Fields.whole(node, "lag_hops", MOST_HOPS));
  }

  private static Model tried(Model model) {
    List<Band> bands = model.layout().bands();
    List<Baseline> baselines = model.safeguards().baselines();
    int size = model.montage().size();
    int classes = model.classes().size();
    boolean fits =
        baselines.size() == bands.size()
            && baselines.stream()
                .allMatch(
                    each ->
                        each.mean().numRows == size
                            && each.mean().numCols == size
                            && each.classOffsets().size() == classes
                            && each.view() < model.layout().views().size())
            && Classifiers.restore(model.classifier()).classes() == classes;
    if (!fits) {
      throw new ImagoException("its arrays do not match its channels, bands and classes");
    }
    DMatrixRMaj[] window =
        model.layout().views().stream()
            .map(view -> baselines.get(bands.indexOf(view.band())).mean())
            .toArray(DMatrixRMaj[]::new);
    if (!new Adaptation(model, AdaptMode.NONE).classify(window, new double[classes])) {
      throw new ImagoException("it gives no probabilities");
    }
    return model;
  }
}
