package org.imagobci.server.session;

import java.nio.file.Path;
import org.imagobci.core.adapt.AdaptMode;
import org.imagobci.core.decode.Decoder;
import org.imagobci.core.decode.Model;
import org.jspecify.annotations.Nullable;

/**
 * A model that is ready to be handed to the decoding thread, which alone uses its decoder then.
 *
 * @param stored null for a model that has no file, and so keeps no checkpoint
 * @param resumed whether it goes on from a checkpoint
 */
public record LoadedModel(String name, @Nullable Stored stored, Decoder decoder, boolean resumed) {
  /** A model's file, and the hash of what was read from it. */
  public record Stored(Path file, String fingerprint) {}

  public Model model() {
    return decoder.model();
  }

  public AdaptMode mode() {
    return decoder.adaptation().mode();
  }

  /** Null for a model that no calibration has tested. */
  static @Nullable Boolean aboveChance(Model.Score score) {
    return score.trials() == 0 ? null : score.aboveChance();
  }

  /** Whether its calibration was no better than chance. */
  public boolean atChance() {
    return Boolean.FALSE.equals(aboveChance(model().score()));
  }
}
