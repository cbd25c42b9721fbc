package org.imagobci.server.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.imagobci.calibration.prior.Prior;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a prior, as a mixin. */
final class PriorOptions {
  @Option(
      names = "--prior",
      paramLabel = "FILE",
      description = "Other people's statistics, from imago prior, or none (default: the built-in).")
  private @Nullable Path file;

  @Option(
      names = "--leave-out",
      paramLabel = "ID",
      description = "A person to leave out of the prior, as when it is tested on them. Repeatable.")
  private List<String> leftOut = new ArrayList<>();

  Prior prior() {
    Prior prior = Prior.builtIn();
    if (file != null) {
      prior =
          file.toString().equals("none") && !Files.isRegularFile(file)
              ? Prior.NONE
              : Prior.read(file);
    }
    for (String id : leftOut) {
      prior = prior.without(id);
    }
    return prior;
  }

  boolean given() {
    return file != null || !leftOut.isEmpty();
  }

  /** The file that is read, if any. */
  List<Path> files() {
    return Stream.ofNullable(file).toList();
  }
}
