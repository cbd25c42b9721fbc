package org.imagobci.io.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.imagobci.core.ImagoException;
import org.imagobci.io.recording.Recording;
import org.jspecify.annotations.Nullable;

/**
 * Reads a recording in any known format, which is told by content. Voltages come out in microvolts
 * and trigger channels as events. Every failure is an {@link ImagoException} that names the file.
 */
public final class Recordings {
  private interface Reader {
    Inspection read(Path file, ReadOptions options) throws IOException;
  }

  /** A reader that takes the file at its word. */
  private interface PlainReader {
    Inspection read(Path file) throws IOException;
  }

  /** A format is recognised by a file's first bytes, given one character a byte. */
  private record Format(Predicate<String> matches, Reader reader) {}

  private static final List<Format> FORMATS =
      List.of(
          new Format(EdfReader::matches, corrected(EdfReader::read)),
          new Format(GdfReader::matches, corrected(GdfReader::read)),
          new Format(XdfReader::matches, XdfReader::read),
          new Format(BrainVisionReader::matches, corrected(BrainVisionReader::read)),
          new Format(CntReader::matches, corrected(CntReader::read)),
          new Format(CurryReader::matches, corrected(CurryReader::read)));

  /** What people bring by mistake, by its first bytes. */
  private static final Map<String, String> FOREIGN =
      Map.of(
          "PK\3\4", "a zip archive, such as a model or a spreadsheet; unpack it, or save it as CSV",
          "\u001F\u008B", "compressed with gzip; unpack it first",
          "MATLAB ", "a MATLAB or EEGLAB file; export it as EDF+ or BrainVision",
          "RIFF", "a RIFF file, such as ANT Neuro's .cnt; export it as EDF+ or BrainVision",
          "\u0093NUMPY", "one NumPy array; save covariances and labels together with numpy.savez",
          "version https://git-lfs", "a Git LFS pointer; fetch the real file with git lfs pull");

  private Recordings() {}

  public static Recording read(Path file) {
    return inspect(file).recording();
  }

  /** Reads a competition recording whose unknown cues have their classes in a separate file. */
  public static Recording read(Path file, Path trueLabels) {
    return inspect(file, trueLabels).recording();
  }

  public static Inspection inspect(Path file) {
    return inspect(file, null, ReadOptions.NONE);
  }

  public static Inspection inspect(Path file, Path trueLabels) {
    return inspect(file, trueLabels, ReadOptions.NONE);
  }

  /**
   * Reads a file with the user's corrections, and with the classes of its unknown cues if given.
   */
  public static Inspection inspect(Path file, @Nullable Path trueLabels, ReadOptions options) {
    Inspection read = FileErrors.naming(file, () -> open(file, options));
    return Sidecars.apply(read, file, trueLabels, options);
  }

  private static Reader corrected(PlainReader reader) {
    return (file, options) -> Corrections.apply(reader.read(file), options);
  }

  private static Inspection open(Path file, ReadOptions options) throws IOException {
    String head = BinaryFile.head(file);
    for (Format format : FORMATS) {
      if (format.matches().test(head)) {
        return format.reader().read(file, options);
      }
    }
    // These two keep their samples in a file with no signature.
    Optional<Path> header = BrainVisionReader.headerOf(file);
    if (header.isPresent()) {
      return corrected(BrainVisionReader::read).read(header.get(), options);
    }
    header = CurryReader.headerOf(file);
    if (header.isPresent()) {
      return corrected(CurryReader::read).read(header.get(), options);
    }
    refuseForeign(file, head);
    return corrected(TableReader::read).read(file, options);
  }

  private static void refuseForeign(Path file, String head) {
    if (head.isEmpty()) {
      throw new ImagoException("the file is empty");
    }
    if (CovarianceFile.matches(head)) {
      throw new ImagoException(
          "it holds NumPy arrays, not a signal; only calibrate, evaluate and inspect take it");
    }
    FOREIGN.forEach(
        (start, what) -> {
          if (head.startsWith(start)) {
            throw new ImagoException("not a recording that Imago reads: it is " + what);
          }
        });
    if (TextFile.isText(head)) {
      return;
    }
    if (Companions.name(file).matches("(?i).*\\.(eeg|dat|cdt)")) {
      throw new ImagoException(
          "it looks like bare samples, but no header (.vhdr, .dap or .dpa) of its name is beside"
              + " it");
    }
    throw new ImagoException(
        "not a recording that Imago reads; expected EDF, BDF, GDF, XDF, BrainVision, Neuroscan CNT,"
            + " Curry or a table as text");
  }
}
