package org.imagobci.io.format;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class CovarianceFileTest extends ReaderTestBase {
  private Path file(String labelsName, double[] labels, double... matrix) throws IOException {
    byte[] covariances = Samples.npy(new int[] {1, 2, matrix.length / 2}, matrix);
    return save(
        "a", Samples.npz(covariances, labelsName, Samples.npy(new int[] {labels.length}, labels)));
  }

  @Test
  void readsNumbersAsLabelsAndEvensOutRounding() throws IOException {
    Path file = file("labels", new double[] {3}, 2, 1 + 1e-6, 1 - 1e-6, 2);
    assertTrue(CovarianceFile.matches(file));
    CovarianceFile read = CovarianceFile.read(file);
    assertEquals(List.of("3"), read.labels());
    assertArrayEquals(new double[] {2, 1, 1, 2}, read.covariances().get(0).data, 1e-15);
    assertFalse(CovarianceFile.matches(folder.resolve("absent")));
  }

  @Test
  void namesWhatIsWrong() throws IOException {
    double[] one = {1};
    assertRefused(
        "found \"covariances\", \"y\"", () -> CovarianceFile.read(file("y", one, 2, 1, 1, 2)));
    assertRefused("2 labels", () -> CovarianceFile.read(file("labels", new double[2], 2, 1, 1, 2)));
    assertRefused("shape [1, 2, 1]", () -> CovarianceFile.read(file("labels", one, 2, 1)));
    assertRefused("not symmetric", () -> CovarianceFile.read(file("labels", one, 2, 1, 0, 2)));
    assertRefused("NaN", () -> CovarianceFile.read(file("labels", one, Double.NaN, 1, 1, 2)));
    byte[] whole = Files.readAllBytes(file("labels", one, 2, 1, 1, 2));
    assertRefused("cut short", () -> CovarianceFile.read(save("cut", Arrays.copyOf(whole, 150))));
  }
}
