package org.imagobci.io.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.imagobci.core.ImagoException;
import org.imagobci.io.npy.Npy;
import org.imagobci.io.npy.NpyArray;

/**
 * A NumPy {@code .npz} file of trials: the arrays {@code covariances} (trials x channels x
 * channels) and {@code labels} (strings or numbers). The matrices are finite and symmetric.
 */
public record CovarianceFile(List<DMatrixRMaj> covariances, List<String> labels) {
  /** Relative to the largest entry; loose enough for products computed in float32. */
  private static final double SYMMETRY_TOLERANCE = 1e-4;

  public CovarianceFile {
    covariances = List.copyOf(covariances);
    labels = List.copyOf(labels);
  }

  /** Whether the file begins as an {@code .npz} does. False if it cannot be read. */
  public static boolean matches(Path file) {
    try {
      return FileErrors.naming(file, () -> matches(BinaryFile.head(file)));
    } catch (ImagoException unreadable) {
      return false;
    }
  }

  static boolean matches(String head) {
    return head.startsWith("PK\3\4") && head.contains(".npy") && !head.contains("model.json");
  }

  public static CovarianceFile read(Path file) {
    return FileErrors.naming(
        file,
        () -> {
          try (ZipFile zip = new ZipFile(file.toFile())) {
            List<DMatrixRMaj> covariances = matrices(array(zip, "covariances"));
            return new CovarianceFile(
                covariances, labels(array(zip, "labels"), covariances.size()));
          } catch (ZipException | IllegalArgumentException e) {
            // ZipFile throws the second for an entry name that is not UTF-8.
            throw new ImagoException("not a whole .npz archive; it is cut short or damaged", e);
          }
        });
  }

  private static NpyArray array(ZipFile zip, String name) throws IOException {
    ZipEntry entry = zip.getEntry(name + ".npy");
    if (entry == null) {
      List<String> found =
          zip.stream()
              .limit(10)
              .map(e -> FileErrors.quote(e.getName().replace(".npy", "")))
              .toList();
      throw new ImagoException(
          "expected the arrays \"covariances\" and \"labels\", found " + String.join(", ", found));
    }
    CRC32 checksum = new CRC32();
    try (InputStream in = new CheckedInputStream(zip.getInputStream(entry), checksum)) {
      NpyArray array = Npy.read(in);
      if (checksum.getValue() != entry.getCrc()) {
        throw new ZipException("wrong checksum");
      }
      return array;
    } catch (ImagoException e) {
      throw new ImagoException(name + ": " + e.getMessage(), e);
    }
  }

  private static List<DMatrixRMaj> matrices(NpyArray array) {
    int[] shape = array.shape();
    if (shape.length != 3 || shape[1] != shape[2] || array.numbers().length == 0) {
      throw new ImagoException(
          "covariances has shape "
              + Arrays.toString(shape)
              + "; expected numbers as trials x channels x channels");
    }
    int trials = Limits.atMost(shape[0], Limits.EVENTS, "trials");
    int n = Limits.channels(shape[1]);
    List<DMatrixRMaj> matrices = new ArrayList<>();
    for (int trial = 0; trial < trials; trial++) {
      DMatrixRMaj matrix = new DMatrixRMaj(n, n);
      System.arraycopy(array.numbers(), trial * n * n, matrix.data, 0, n * n);
      if (MatrixFeatures_DDRM.hasUncountable(matrix)) {
        throw new ImagoException("covariances[" + trial + "] holds NaN or infinity");
      }
      DMatrixRMaj transposed = CommonOps_DDRM.transpose(matrix, null);
      double tolerance = SYMMETRY_TOLERANCE * CommonOps_DDRM.elementMaxAbs(matrix);
      if (!MatrixFeatures_DDRM.isIdentical(matrix, transposed, tolerance)) {
        throw new ImagoException("covariances[" + trial + "] is not symmetric");
      }
      CommonOps_DDRM.add(0.5, matrix, 0.5, transposed, matrix);
      matrices.add(matrix);
    }
    return matrices;
  }

  private static List<String> labels(NpyArray array, int trials) {
    int count = array.numbers().length + array.texts().size();
    if (count != trials) {
      throw new ImagoException("it has " + trials + " covariances but " + count + " labels");
    }
    if (!Arrays.stream(array.numbers()).allMatch(Double::isFinite)) {
      throw new ImagoException("labels holds NaN or infinity; every trial needs a class");
    }
    return array.texts().isEmpty()
        ? Arrays.stream(array.numbers()).mapToObj(Numbers::plain).toList()
        : array.texts();
  }
}
