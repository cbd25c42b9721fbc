package org.imagobci.io.format;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Adds to a recording what the files beside it say of its cues and channels. */
final class Sidecars {
  private Sidecars() {}

  static Inspection apply(
      Inspection read, Path file, @Nullable Path trueLabels, ReadOptions options) {
    return trueLabels == null
        ? TrueLabels.applyFromBeside(read, file)
        : TrueLabels.apply(read, trueLabels);
  }
}
