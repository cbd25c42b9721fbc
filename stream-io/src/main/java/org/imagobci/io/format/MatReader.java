package org.imagobci.io.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.imagobci.core.ImagoException;

/** A recording saved from MATLAB. Which variables it has tells what program laid it out. */
final class MatReader {
  /** Reads the variables of one program; empty if they are another's. */
  private interface Layout {
    Optional<Contents> read(MatValue variables, Path path) throws IOException;
  }

  private static final List<Layout> LAYOUTS =
      List.of(
          EeglabLayout::read,
          (variables, path) -> BnciLayout.read(variables),
          (variables, path) -> BerlinLayout.read(variables),
          (variables, path) -> GtecLayout.read(variables),
          (variables, path) -> OpenVibeLayout.read(variables));

  private MatReader() {}

  static Contents read(Path path) throws IOException {
    try (MatFile file = MatFile.open(path)) {
      MatValue.Struct variables = file.variables();
      for (Layout layout : LAYOUTS) {
        Optional<Contents> contents = layout.read(variables, path);
        if (contents.isPresent()) {
          return contents.get();
        }
      }
      throw unknown(variables);
    }
  }

  private static ImagoException unknown(MatValue.Struct variables) {
    List<String> list =
        variables.fields().stream()
            .map(name -> name + " (" + variables.field(name).description() + ")")
            .map(text -> text.replaceAll("\\p{Cc}", "?"))
            .toList();
    return new ImagoException(
        "it is a MAT-file in no layout that Imago knows (EEGLAB, BNCI Horizon, cnt/mrk/nfo,"
            + " g.BSanalyze, OpenViBE). Its variables: "
            + (list.isEmpty() ? "none" : Findings.some(list))
            + ". Save it with the variables samples (one column a channel), samplingFreq (Hz),"
            + " channelNames (cells) and stims (one row a cue: seconds, code), or export it as EDF+");
  }
}
