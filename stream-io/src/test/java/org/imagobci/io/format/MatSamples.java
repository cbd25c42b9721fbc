package org.imagobci.io.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Struct;

/** Small MAT-files in each program's layout, given as the struct of their variables. */
final class MatSamples {
  private MatSamples() {}

  static byte[] file(boolean compressed, Struct variables) throws IOException {
    return file(compressed, ByteOrder.LITTLE_ENDIAN, variables);
  }

  static byte[] file(boolean compressed, ByteOrder order, Struct variables) throws IOException {
    var file = Mat5.newMatFile();
    variables.getFieldNames().forEach(name -> file.addArray(name, variables.get(name)));
    ByteBuffer bytes = ByteBuffer.allocate((int) file.getUncompressedSerializedSize() + 4096);
    Sink sink = Sinks.wrap(bytes).order(order);
    Mat5.newWriter(sink)
        .setDeflateLevel(compressed ? Deflater.BEST_SPEED : Deflater.NO_COMPRESSION)
        .writeMat(file);
    return Arrays.copyOf(bytes.array(), (int) sink.position());
  }

  /** What acceptance/formats/matlab_files.py writes: an EEGLAB set, with its signal in chunks. */
  static byte[] version73() throws IOException {
    try (InputStream in = MatSamples.class.getResourceAsStream("version-7.3.set")) {
      return in.readAllBytes();
    }
  }

  /** From names and values in turn. A value is an array, a text, a number, or a list of those. */
  static Struct struct(Object... fields) {
    Struct struct = Mat5.newStruct();
    for (int i = 0; i < fields.length; i += 2) {
      struct.set((String) fields[i], array(fields[i + 1]));
    }
    return struct;
  }

  static Struct structs(Struct... elements) {
    Struct all = Mat5.newStruct(1, elements.length);
    for (int i = 0; i < elements.length; i++) {
      for (String field : elements[i].getFieldNames()) {
        all.set(field, i, elements[i].get(field));
      }
    }
    return all;
  }

  private static Array array(Object value) {
    if (value instanceof List<?> items) {
      Cell cells = Mat5.newCell(1, items.size());
      IntStream.range(0, items.size()).forEach(i -> cells.set(i, array(items.get(i))));
      return cells;
    } else if (value instanceof Number number) {
      return Mat5.newScalar(number.doubleValue());
    }
    return value instanceof String text ? Mat5.newString(text) : (Array) value;
  }

  /** The values fill one column after the other. */
  static Matrix matrix(int rows, double... values) {
    Matrix matrix = Mat5.newMatrix(rows, values.length / rows);
    IntStream.range(0, values.length).forEach(i -> matrix.setDouble(i, values[i]));
    return matrix;
  }

  /** Each value is its own index. */
  static Matrix counting(MatlabType type, int... shape) {
    Matrix matrix = Mat5.newMatrix(shape, type);
    IntStream.range(0, matrix.getNumElements()).forEach(i -> matrix.setDouble(i, i));
    return matrix;
  }

  /** Two channels. Each run has a right trial at sample 1 and a rejected left one at sample 4. */
  static Struct bnci(int runs, int samples) {
    Struct run =
        struct(
            "X", counting(MatlabType.Double, samples, 2),
            "trial", matrix(2, 2, 5),
            "y", matrix(2, 2, 1),
            "fs", 100,
            "classes", List.of("left hand", "right hand"),
            "artifacts", matrix(2, 0, 1));
    return struct("data", Collections.nCopies(runs, run));
  }

  /** Two cues, at samples 0 and 2. */
  static Struct berlin(double... classes) {
    return struct(
        "cnt", counting(MatlabType.Int16, 3, 2),
        "mrk", struct("pos", matrix(1, 1, 3), "y", matrix(classes.length / 2, classes)),
        "nfo", struct("fs", 100, "clab", List.of("C3", "C4"), "classes", List.of("left", "foot")));
  }

  /** Two trials of three samples and two channels, whose triggers are at their second samples. */
  static Struct gtec() {
    return struct(
        "P_C_S",
        struct(
            "data", counting(MatlabType.Single, 2, 3, 2),
            "samplingfrequency", 100,
            "pretrigger", 1,
            "attributename", List.of("ARTIFACT", "LEFT", "RIGHT"),
            "attribute", matrix(3, 0, 0, 1, 1, 1, 0),
            "channelattributename", List.of("BAD", "CUT"),
            "channelattribute", matrix(2, 0, 0, 1, 0),
            "channelname", List.of("C3", "C4")));
  }

  static Struct openVibe() {
    return struct(
        "stims", matrix(2, 5.01, 5.02, 769, 800, 0, 0),
        "samples", counting(MatlabType.Double, 3, 2),
        "sampleTime", matrix(3, 5, 5.01, 5.02),
        "samplingFreq", 100,
        "channelNames", List.of("C3", "C4"));
  }

  /** Four samples in all. The first event also lies in the second epoch, if there are two. */
  static Struct eeglab(Object data, int epochs) {
    return struct(
        "nbchan",
        2,
        "srate",
        100,
        "trials",
        epochs,
        "pnts",
        4 / epochs,
        "xmin",
        -0.01,
        "data",
        data,
        "event",
        structs(
            struct("type", "left", "latency", 2, "duration", 1, "urevent", 1),
            struct("type", "left", "latency", 3, "duration", 0, "urevent", 1),
            struct("type", 770, "latency", 4, "duration", 0, "urevent", 2)),
        "chanlocs",
        structs(struct("labels", "C3", "type", ""), struct("labels", "Fp1", "type", "EOG")));
  }
}
