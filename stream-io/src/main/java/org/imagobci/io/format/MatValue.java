package org.imagobci.io.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.imagobci.core.ImagoException;

/**
 * A value of a MAT-file of any version. Asking one for what it does not hold gives an empty answer,
 * so that a layout can be probed without casts.
 */
sealed interface MatValue {
  /** What a missing field holds. */
  MatValue ABSENT = new Other("nothing");

  /** Takes runs of a matrix's values; the first index changes fastest. */
  interface Runs {
    void accept(long first, double[] values, int count);
  }

  /** Gives each of a matrix's values once, in any order. */
  interface Values {
    void sendTo(Runs runs) throws IOException;
  }

  /**
   * Real numbers, which a large matrix leaves in the file until they are asked for.
   *
   * @param whole whether its class is one of MATLAB's integer types
   */
  record Matrix(int[] shape, boolean whole, Values values) implements MatValue {
    /** The length along an axis; as in MATLAB, 1 beyond the last. */
    int size(int axis) {
      return axis < shape.length ? shape[axis] : 1;
    }

    long count() {
      return count(shape);
    }

    static long count(int[] shape) {
      double count = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
      if (count > 1e15 || Arrays.stream(shape).anyMatch(length -> length < 0)) {
        throw new ImagoException("it is damaged: an array has an impossible size");
      }
      return (long) count;
    }

    @Override
    public double[] numbers() throws IOException {
      double[] all = new double[Limits.atMost(count(), 4 * Limits.EVENTS, "numbers in a list")];
      values.sendTo((first, run, count) -> System.arraycopy(run, 0, all, (int) first, count));
      return all;
    }

    @Override
    public double number() throws IOException {
      return count() == 1 ? numbers()[0] : Double.NaN;
    }

    @Override
    public String description() {
      return Arrays.stream(shape).mapToObj(Integer::toString).collect(Collectors.joining("x"));
    }
  }

  /** The rows of a character array. */
  record Text(List<String> rows) implements MatValue {
    @Override
    public List<String> texts() {
      return rows;
    }

    @Override
    public String description() {
      return "text";
    }
  }

  /** A cell array. */
  record Cells(List<MatValue> items) implements MatValue {
    @Override
    public List<String> texts() throws IOException {
      List<String> texts = new ArrayList<>();
      Limits.atMost(items.size(), Limits.CHANNELS, "names in a list");
      for (MatValue item : items) {
        texts.add(item.text());
      }
      return texts;
    }

    @Override
    public String description() {
      return items.size() + " cells";
    }
  }

  /** An array of structs or objects. The values are those of the first element, then the next. */
  record Struct(List<String> fields, List<MatValue> values) implements MatValue {
    /** A field of the first element. */
    @Override
    public MatValue field(String name) {
      int index = fields.indexOf(name);
      return index < 0 || values.isEmpty() ? ABSENT : values.get(index);
    }

    @Override
    public List<MatValue> items() {
      int width = fields.size();
      return IntStream.range(0, width == 0 ? 0 : values.size() / width)
          .<MatValue>mapToObj(i -> new Struct(fields, values.subList(i * width, (i + 1) * width)))
          .toList();
    }

    @Override
    public String description() {
      return "struct of " + Findings.some(fields);
    }
  }

  /** What no layout needs, such as a sparse matrix or a function. */
  record Other(String description) implements MatValue {}

  /** What it is, for a list of variables. */
  String description();

  default MatValue field(String name) {
    return ABSENT;
  }

  /** The cells of a cell array, or the elements of a struct array. */
  default List<MatValue> items() {
    return List.of();
  }

  default double[] numbers() throws IOException {
    return new double[0];
  }

  /** NaN unless it is one number. */
  default double number() throws IOException {
    return Double.NaN;
  }

  /** A list of names, whether as cells or as the rows of a character array. */
  default List<String> texts() throws IOException {
    return List.of();
  }

  /** A text's first row, or one number as a code; else empty. */
  default String text() throws IOException {
    if (this instanceof Text text) {
      return text.rows().isEmpty() ? "" : text.rows().get(0);
    }
    double number = number();
    return Double.isFinite(number) ? Numbers.plain(number) : "";
  }
}
