package org.imagobci.core.classify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a fitted step: a tree of named numbers and arrays.
 *
 * @param kind which step this is
 * @param parts the steps inside it
 */
public record Parameters(
    String kind,
    Map<String, Double> numbers,
    Map<String, DMatrixRMaj> arrays,
    List<Parameters> parts) {
  public Parameters {
    numbers = Collections.unmodifiableMap(new TreeMap<>(numbers));
    arrays = Collections.unmodifiableMap(new TreeMap<>(arrays));
    parts = List.copyOf(parts);
  }

  public static Parameters of(String kind) {
    return new Parameters(kind, Map.of(), Map.of(), List.of());
  }

  public Parameters with(String name, double number) {
    Map<String, Double> more = new TreeMap<>(numbers);
    more.put(name, number);
    return new Parameters(kind, more, arrays, parts);
  }

  /** Adds a copy of the array. */
  public Parameters with(String name, DMatrixRMaj array) {
    Map<String, DMatrixRMaj> more = new TreeMap<>(arrays);
    more.put(name, array.copy());
    return new Parameters(kind, numbers, more, parts);
  }

  /** Adds copies of the arrays as {@code name0}, {@code name1} and so on. */
  public Parameters with(String name, DMatrixRMaj[] series) {
    Map<String, DMatrixRMaj> more = new TreeMap<>(arrays);
    for (int i = 0; i < series.length; i++) {
      more.put(name + i, series[i].copy());
    }
    return new Parameters(kind, numbers, more, parts);
  }

  /** Adds whole numbers as an array of one row. */
  public Parameters with(String name, int[] indices) {
    return with(
        name,
        DMatrixRMaj.wrap(1, indices.length, Arrays.stream(indices).asDoubleStream().toArray()));
  }

  public Parameters withPart(Parameters part) {
    List<Parameters> more = new ArrayList<>(parts);
    more.add(part);
    return new Parameters(kind, numbers, arrays, more);
  }

  public double number(String name) {
    return required(numbers.get(name), name);
  }

  /** A copy of the named array. */
  public DMatrixRMaj array(String name) {
    return sharedArray(name).copy();
  }

  /** The named array itself, which must not be changed. */
  DMatrixRMaj sharedArray(String name) {
    return required(arrays.get(name), name);
  }

  /** Copies of the arrays {@code name0}, {@code name1} and so on. */
  public DMatrixRMaj[] series(String name) {
    return IntStream.iterate(0, i -> arrays.containsKey(name + i), i -> i + 1)
        .mapToObj(i -> array(name + i))
        .toArray(DMatrixRMaj[]::new);
  }

  public int[] indices(String name) {
    DMatrixRMaj row = array(name);
    return Arrays.stream(row.data, 0, row.getNumElements())
        .mapToInt(value -> (int) value)
        .toArray();
  }

  private <T> T required(@Nullable T value, String name) {
    if (value == null) {
      throw new ImagoException("the step '" + kind + "' lacks '" + name + "'");
    }
    return value;
  }
}
