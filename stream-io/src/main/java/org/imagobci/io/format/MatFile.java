package org.imagobci.io.format;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.imagobci.core.ImagoException;

/** An open MAT-file, as MATLAB saves it with -v6, -v7 or -v7.3. */
interface MatFile extends Closeable {
  /** Version 7.3 is an HDF5 file behind a header of so many bytes. */
  int HDF5_START = 512;

  static boolean matches(String head) {
    return head.startsWith("MATLAB ");
  }

  static MatFile open(Path path) throws IOException {
    return BinaryFile.head(path).startsWith("\u0089HDF", HDF5_START)
        ? new MatHdf5File(path)
        : new MatLevel5File(path);
  }

  /** The numeric variable of this name, or else the only one. */
  static double[] vector(Path path, String name) throws IOException {
    try (MatFile file = open(path)) {
      MatValue.Struct variables = file.variables();
      if (variables.field(name) instanceof MatValue.Matrix named) {
        return named.numbers();
      }
      List<MatValue> numeric =
          variables.values().stream().filter(MatValue.Matrix.class::isInstance).toList();
      if (numeric.size() != 1) {
        throw new ImagoException("expected a numeric variable named " + name);
      }
      return numeric.get(0).numbers();
    }
  }

  /** The libraries report damage with exceptions of many kinds, which mean nothing to a user. */
  static ImagoException damaged(Throwable cause) {
    return cause instanceof ImagoException known
        ? known
        : new ImagoException("it is a MAT-file, but cut short or damaged", cause);
  }

  /** The variables, as the fields of one struct. Their values can be read until this is closed. */
  MatValue.Struct variables() throws IOException;
}
