package org.imagobci.calibration.calibrate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.imagobci.core.ImagoException;
import org.imagobci.io.format.CovarianceFile;

/** What can be said of a calibration's files before they are read. */
final class Inputs {
  private Inputs() {}

  static void check(List<Path> files, CalibrationOptions options) {
    if (files.isEmpty()) {
      throw new ImagoException("Calibration needs at least one file.");
    }
    List<Path> covariances = files.stream().filter(CovarianceFile::matches).toList();
    for (int i = 0; i < files.size(); i++) {
      Path file = files.get(i);
      if (!covariances.isEmpty() && !covariances.contains(file)) {
        throw new ImagoException(
            Files.exists(file)
                ? "%s holds ready-made covariances and %s does not; one calibration takes one kind."
                    .formatted(covariances.get(0), file)
                : file + ": there is no such file.");
      }
      for (Path earlier : files.subList(0, i)) {
        requireDifferent(earlier, file);
      }
    }
    int labelFiles = options.trueLabels.size();
    if (labelFiles > 0 && (labelFiles != files.size() || !covariances.isEmpty())) {
      throw new ImagoException(
          "Give --true-labels once for each recording, and not for .npz files.");
    }
  }

  private static void requireDifferent(Path one, Path other) {
    boolean same;
    try {
      same =
          Files.isRegularFile(one)
              && Files.size(one) > 0
              && Files.size(one) == Files.size(other)
              && Files.mismatch(one, other) < 0;
    } catch (IOException unreadable) {
      // The reader says what is wrong with it.
      return;
    }
    if (same) {
      throw new ImagoException(
          "%s and %s are the same recording. Give it once, or it is scored by a model that has seen it."
              .formatted(one, other));
    }
  }
}
