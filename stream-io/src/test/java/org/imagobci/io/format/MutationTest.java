package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.imagobci.core.ImagoException;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Damages a small file of each kind in seeded ways. Each must give a result or an ImagoException,
 * soon and in little memory. {@code -Dimago.mutations=N} runs more.
 */
class MutationTest extends ReaderTestBase {
  private static final int MUTATIONS = Integer.getInteger("imago.mutations", 300);
  private static final long MOST_ALLOCATED_BYTES = 64 << 20;
  private static final List<String> WORDS =
      List.of(
          "0",
          "-1",
          "1e308",
          "1e-308",
          "99999999",
          "2147483648",
          "NaN",
          "\n",
          ",",
          ";",
          "\"",
          ":",
          " ",
          "\0\0\0\0",
          "\u00FF\u00FF\u00FF\u00FF",
          "\u00FF\u00FF\u00FF\u007F",
          "\u00FF\u00FF\u00EF\u007F",
          "<",
          "=");

  @TestFactory
  Stream<DynamicTest> damagedFilesGiveAResultOrAClearError() throws IOException {
    XdfSample xdf = XdfSample.usual().offset(1, 0, 0.5).offset(1, 5, 0.5).marker(0.51, "769");
    xdf.signal(0, 0.01, 0.02).boundary().signal(0.05, 0.06, 3).offset(1, 1, 9).marker(0.55, "770");
    byte[] npy = Samples.npy(new int[] {1, 2, 2}, 2, 1, 1, 2);
    Path gdf = save("cues.gdf", Samples.gdf(1.99, 783, 783));
    Path vhdr =
        save("a.vhdr", BrainVisionReaderTest.header("BINARY", "VECTORIZED", "DataOffset=0"));
    Path ascii =
        save("b.vhdr", BrainVisionReaderTest.header("ASCII", "MULTIPLEXED", "SkipLines=0"));
    Path cdt = save("c.cdt", new Bytes().floats(1, 2, 3, 4, 5, 6).toArray());
    save("a.eeg", new Bytes().ints(2, 1, 2, 3, 4, 5, 6).toArray());
    save("s.fdt", new Bytes().floats(1, 2, 3, 4, 5, 6, 7, 8).toArray());
    Consumer<Path> read = Recordings::read;
    return Stream.of(
        mutate(save("e.edf", Samples.edf("EDF+D", 2, "+0||\0+0.5~1|left|", "+9||")), read),
        mutate(save("1.gdf", Samples.gdf(1.25, 769)), read),
        mutate(save("2.gdf", Samples.gdf(2.51, 1)), read),
        mutate(save("x.xdf", xdf.closed()), read),
        mutate(save("n.cnt", Samples.cnt(Samples.cntCounts(300), 4, 0, 1)), read),
        mutate(vhdr, read),
        mutate(save("a.vmrk", BrainVisionReaderTest.MARKERS), file -> Recordings.read(vhdr)),
        mutate(save("b.dat", "1.5 4\n2 5\n3 6\n"), file -> Recordings.read(ascii)),
        mutate(save("c.cdt.dpa", CurryReaderTest.parameters("6", "CHAN")), read),
        mutate(save("c.cdt.cef", CurryReaderTest.EVENTS), file -> Recordings.read(cdt)),
        mutate(save("b.mat", MatSamples.file(false, MatSamples.bnci(2, 6))), read),
        mutate(save("z.mat", MatSamples.file(true, MatSamples.bnci(1, 6))), read),
        mutate(save("c.mat", MatSamples.file(false, MatSamples.berlin(-1, 1))), read),
        mutate(save("g.mat", MatSamples.file(false, MatSamples.gtec())), read),
        mutate(save("v.mat", MatSamples.file(false, MatSamples.openVibe())), read),
        mutate(save("s.set", MatSamples.file(false, MatSamples.eeglab("s.fdt", 2))), read),
        mutate(save("h.mat", MatSamples.version73()), read),
        mutate(save("r.fif", FifReaderTest.raw(4)), read),
        mutate(save("e.fif", FifReaderTest.epochs()), read),
        mutate(save("o.ov", OpenVibeReaderTest.file(0, 1)), read),
        mutate(save("k.dat", Bci2000ReaderTest.file("int16")), read),
        mutate(save("x.xdfz", GzipFileTest.packed(xdf.closed())), read),
        mutate(save("f.csv", MakerTableTest.brainFlow(24, 8, 250, 12)), read),
        mutate(save("m.csv", MakerTableTest.muse(12)), read),
        mutate(save("p.csv", MakerTableTest.emotiv(12)), read),
        mutate(save("t.csv", TableReaderTest.CLEAN), read),
        mutate(save("v.csv", TableReaderTest.OPENVIBE), read),
        mutate(
            save(
                "o.txt",
                "%OpenBCI Raw\n"
                    + "%Sample Rate = 200\n"
                    + "0, 1.5, 2, 10:30:31.035\n"
                    + "1, 3, 4, 10:30:31.040\n"),
            read),
        mutate(save("l.mat", Samples.mat(1, 2)), file -> Recordings.read(gdf, file)),
        mutate(save("l.txt", "1\n2\n"), file -> Recordings.read(gdf, file)),
        mutate(
            save("z.npz", Samples.npz(npy, "labels", Samples.npy(new int[] {1}, 1))),
            CovarianceFile::read),
        mutate(save("y.npy", npy), this::readInArchive));
  }

  private void readInArchive(Path npy) {
    try {
      byte[] bytes = Files.readAllBytes(npy);
      CovarianceFile.read(save("y.npz", Samples.npz(bytes, "labels", bytes)));
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private static DynamicTest mutate(Path file, Consumer<Path> reader) {
    Duration patience = Duration.ofMillis(500L * MUTATIONS);
    return DynamicTest.dynamicTest(
        file.getFileName().toString(),
        () -> assertTimeoutPreemptively(patience, () -> tryAll(file, reader)));
  }

  private static void tryAll(Path file, Consumer<Path> reader) throws IOException {
    byte[] original = Files.readAllBytes(file);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    // jHDF takes the memory for a damaged length before it finds that the file is shorter.
    boolean bounded = !BinaryFile.head(file).startsWith("MATLAB 7.3");
    int refused = 0;
    for (int seed = 0; seed < MUTATIONS; seed++) {
      Files.write(file, damage(original, new SplittableRandom(seed)));
      long before = threads.getCurrentThreadAllocatedBytes();
      String where = file.getFileName() + ", seed " + seed;
      try {
        reader.accept(file);
      } catch (ImagoException e) {
        assertFalse(bounded && e.getCause() instanceof OutOfMemoryError, where);
        assertTrue(e.getMessage().startsWith(file.getParent().toString()), where);
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError(where, e);
      }
      long allocated = threads.getCurrentThreadAllocatedBytes() - before;
      assertTrue(!bounded || allocated < MOST_ALLOCATED_BYTES, where);
    }
    Files.write(file, original);
    assertTrue(refused > 0, "no mutation reached the parser");
  }

  /** Headers and event tables are at the two ends, so most of the damage is done there. */
  private static byte[] damage(byte[] original, SplittableRandom random) {
    StringBuilder bytes = new StringBuilder(new String(original, StandardCharsets.ISO_8859_1));
    for (int edits = 1 + random.nextInt(4); edits > 0 && !bytes.isEmpty(); edits--) {
      int size = bytes.length();
      int at =
          random.nextInt(5) > 0
              ? random.nextInt(random.nextInt(4) > 0 ? Math.min(size, 1200) : size)
              : size - 1 - random.nextInt(Math.min(size, 60));
      String word = WORDS.get(random.nextInt(WORDS.size()));
      switch (random.nextInt(10)) {
        case 0 -> bytes.setLength(random.nextInt(size));
        case 1 -> bytes.delete(at, at + 1 + random.nextInt(8));
        case 2 -> bytes.insert(at, word);
        case 3, 4, 5 -> bytes.replace(at, at + word.length(), word);
        case 6, 7 -> bytes.setCharAt(at, (char) (bytes.charAt(at) ^ 1 << random.nextInt(8)));
        default -> bytes.setCharAt(at, (char) random.nextInt(256));
      }
    }
    return bytes.toString().getBytes(StandardCharsets.ISO_8859_1);
  }
}
