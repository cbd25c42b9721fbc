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
    Contents read(Path file) throws IOException;
  }

  private interface HeaderFinder {
    Optional<Path> of(Path file) throws IOException;
  }

  /**
   * A format is recognised by a file's first bytes, given one character a byte. Where it keeps its
   * samples in a file with no signature, the header is found beside that.
   */
  private record Format(Predicate<String> matches, Reader reader, HeaderFinder header) {}

  private static final HeaderFinder ONE_FILE = file -> Optional.empty();

  private static final List<Format> FORMATS =
      List.of(
          format(EdfReader::matches, EdfReader::read, ONE_FILE),
          format(GdfReader::matches, GdfReader::read, ONE_FILE),
          new Format(XdfReader::matches, XdfReader::read, ONE_FILE),
          format(BrainVisionReader::matches, BrainVisionReader::read, BrainVisionReader::headerOf),
          format(CntReader::matches, CntReader::read, ONE_FILE),
          format(CurryReader::matches, CurryReader::read, CurryReader::headerOf),
          format(MatFile::matches, MatReader::read, EeglabLayout::headerOf),
          format(FifReader::matches, FifReader::read, ONE_FILE),
          format(OpenVibeReader::matches, OpenVibeReader::read, ONE_FILE),
          format(Bci2000Reader::matches, Bci2000Reader::read, ONE_FILE));

  /** What people bring by mistake, by its first bytes. */
  private static final Map<String, String> FOREIGN =
      Map.of(
          "PK\3\4", "a zip archive, such as a model or a spreadsheet; unpack it, or save it as CSV",
          "\u001F\u008B", "compressed with gzip twice; unpack it first",
          "\u0089HDF", "an HDF5 file; export it as EDF+ or BrainVision",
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
    Inspection read = FileErrors.naming(file, () -> unpackAndOpen(file, options));
    return Sidecars.apply(read, file, trueLabels, options);
  }

  private static Format format(Predicate<String> matches, PlainReader reader, HeaderFinder header) {
    return new Format(
        matches, (file, options) -> Corrections.apply(reader.read(file), options), header);
  }

  private static Inspection unpackAndOpen(Path file, ReadOptions options) throws IOException {
    if (!GzipFile.matches(BinaryFile.head(file))) {
      return open(file, options);
    }
    try (GzipFile packed = new GzipFile()) {
      return open(packed.unpack(file), options);
    }
  }

  private static Inspection open(Path file, ReadOptions options) throws IOException {
    String head = BinaryFile.head(file);
    for (Format format : FORMATS) {
      if (format.matches().test(head)) {
        return format.reader().read(file, options);
      }
    }
    for (Format format : FORMATS) {
      Optional<Path> header = format.header().of(file);
      if (header.isPresent()) {
        return format.reader().read(header.get(), options);
      }
    }
    refuseForeign(file, head);
    return Corrections.apply(TableReader.read(file, options), options);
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
    if (Companions.name(file).matches("(?i).*\\.(eeg|dat|cdt|fdt)")) {
      throw new ImagoException(
          "it looks like bare samples, but no header (.vhdr, .dap, .dpa or .set) of its name is beside"
              + " it");
    }
    throw new ImagoException(
        "not a recording that Imago reads; expected EDF, BDF, GDF, XDF, BrainVision, Neuroscan CNT,"
            + " Curry, MATLAB, EEGLAB, FIF, OpenViBE, BCI2000 or a table as text");
  }
}
