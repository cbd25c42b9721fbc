package org.imagobci.calibration.model;

import java.nio.file.Path;
import org.imagobci.core.classify.Parameters;

/**
 * The adapted state of a model, kept apart from the calibrated file.
 *
 * @param modelFingerprint {@link ModelFile#fingerprint} of the model it belongs to
 * @param state what {@link org.imagobci.core.decode.Adaptation#checkpoint} gave
 */
public record CheckpointFile(String modelFingerprint, Parameters state) {
  private static final String KIND = "checkpoint";

  public static CheckpointFile read(Path file) {
    return ArrayZip.read(
        file,
        KIND,
        archive ->
            new CheckpointFile(
                Fields.text(archive.document(), "model_sha256"),
                archive.parameters(Fields.of(archive.document(), "state"))));
  }

  /** Writes it atomically. */
  public void write(Path file) {
    ArrayZip archive = new ArrayZip(KIND);
    archive.put(archive.document().put("model_sha256", modelFingerprint).putObject("state"), state);
    archive.write(file);
  }
}
