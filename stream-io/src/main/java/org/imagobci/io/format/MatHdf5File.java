package org.imagobci.io.format;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.Reference;
import java.io.EOFException;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A MAT-file of version 7.3, which is HDF5 and is read with jHDF. A struct is a group, a cell array
 * is a set of references, and axes are stored last first. Nothing is read until it is asked for.
 */
final class MatHdf5File implements MatFile {
  private static final String CLASS = "MATLAB_class";
  private static final int RUN_VALUES = 1 << 13;

  private final Path path;
  private final SeekableByteChannel channel;
  private final Map<Long, Node> referenced = new HashMap<>();

  MatHdf5File(Path path) throws IOException {
    this.path = path;
    channel = Files.newByteChannel(path);
  }

  @Override
  public MatValue.Struct variables() {
    // Given a path, the library would map the file, and Windows would then keep it locked.
    return guarded(() -> struct(new HdfFile(channel, URI.create("recording"))));
  }

  private static <T> T guarded(FileErrors.Reading<T> reading) {
    try {
      return reading.run();
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw MatFile.damaged(e);
    }
  }

  private static List<MatValue> onDemand(int size, IntFunction<MatValue> item) {
    return new AbstractList<>() {
      @Override
      public MatValue get(int index) {
        return guarded(() -> item.apply(index));
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  /** Links are left out: they can point into other files. */
  private static List<Node> children(Group group) {
    return group.getChildren().values().stream().filter(node -> !node.isLink()).toList();
  }

  /** In an array of structs, each field is a list of references that has no class of its own. */
  private MatValue.Struct struct(Group group) {
    List<Node> fields =
        children(group).stream().filter(node -> !node.getName().startsWith("#")).toList();
    List<String> names = fields.stream().map(Node::getName).toList();
    int width = Limits.atMost(fields.size(), Limits.VARIABLES, "variables");
    if (width == 0
        || !(fields.get(0) instanceof Dataset first)
        || !classOf(first).isEmpty()
        || !(first.getDataType() instanceof Reference)) {
      return new MatValue.Struct(names, onDemand(width, i -> value(fields.get(i))));
    }
    int size = Limits.atMost(first.getSize() * width, Limits.ARRAYS, "cells and fields");
    List<List<MatValue>> columns = fields.stream().map(field -> cells((Dataset) field)).toList();
    return new MatValue.Struct(names, onDemand(size, i -> columns.get(i % width).get(i / width)));
  }

  private MatValue value(Node node) {
    String kind = classOf(node);
    if (node instanceof Group group) {
      return node.getAttribute("MATLAB_sparse") == null
          ? struct(group)
          : new MatValue.Other("sparse");
    } else if (!(node instanceof Dataset data) || node.getAttribute("MATLAB_empty") != null) {
      return MatValue.ABSENT;
    } else if (data.getDataType() instanceof Reference) {
      return new MatValue.Cells(cells(data));
    } else if (kind.equals("char")) {
      return guarded(() -> text(matrix(data)));
    } else if (kind.matches("double|single|logical|u?int\\d+") && !data.isCompound()) {
      return matrix(data);
    }
    return new MatValue.Other(FileErrors.quote(kind));
  }

  private static String classOf(Node node) {
    Attribute kind = node.getAttribute(CLASS);
    return kind == null ? "" : String.valueOf(kind.getData());
  }

  private List<MatValue> cells(Dataset references) {
    Limits.atMost(references.getSize(), Limits.ARRAYS, "cells and fields");
    if (referenced.isEmpty()) {
      Group all = (Group) references.getHdfFile().getChild("#refs#");
      children(all).forEach(node -> referenced.put(node.getAddress(), node));
    }
    double[] addresses = guarded(() -> matrix(references).numbers());
    return onDemand(
        addresses.length, i -> value(Objects.requireNonNull(referenced.get((long) addresses[i]))));
  }

  private static MatValue text(MatValue.Matrix characters) throws IOException {
    double[] codes = characters.numbers();
    int rows =
        Limits.atMost(codes.length == 0 ? 0 : characters.size(0), Limits.EVENTS, "rows of text");
    List<String> texts = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      StringBuilder text = new StringBuilder();
      for (int i = row; i < codes.length && codes[i] != 0; i += rows) {
        text.append((char) codes[i]);
      }
      texts.add(text.toString().strip());
    }
    return new MatValue.Text(texts);
  }

  private MatValue.Matrix matrix(Dataset data) {
    int[] shape = reversed(data.getDimensions());
    long count = MatValue.Matrix.count(shape);
    DataType stored = data.getDataType();
    SampleType type = sampleType(stored);
    if (!(data instanceof ChunkedDataset) && count * type.bytes() > guarded(channel::size)) {
      throw MatFile.damaged(new EOFException());
    }
    ByteOrder order =
        stored instanceof OrderedDataType ordered
            ? ordered.getByteOrder()
            : ByteOrder.LITTLE_ENDIAN;
    MatValue.Values values =
        runs -> {
          if (data instanceof ChunkedDataset chunked) {
            sendChunks(chunked, shape, type, order, runs);
          } else if (data instanceof ContiguousDataset whole) {
            long start =
                guarded(() -> whole.getDataAddress() + data.getHdfFile().getUserBlockSize());
            sendFrom(start, count, type, order, runs);
          } else {
            ByteBuffer held =
                guarded(
                    () ->
                        ((DatasetBase) data).getDataBuffer().slice(0, (int) count * type.bytes()));
            runs.accept(0, type.all(held.order(order)), (int) count);
          }
        };
    return new MatValue.Matrix(shape, stored instanceof FixedPoint, values);
  }

  private static SampleType sampleType(DataType stored) {
    int bits = Byte.SIZE * stored.getSize();
    boolean unsigned = stored instanceof FixedPoint whole && !whole.isSigned() && bits < Long.SIZE;
    return SampleType.valueOf(
        (stored instanceof FloatingPoint ? "FLOAT" : unsigned ? "UINT" : "INT") + bits);
  }

  private void sendFrom(
      long start, long count, SampleType type, ByteOrder order, MatValue.Runs runs)
      throws IOException {
    try (BinaryFile file = new BinaryFile(path)) {
      for (long first = 0; first < count; first += RUN_VALUES) {
        int length = (int) Math.min(RUN_VALUES, count - first);
        ByteBuffer run = file.at(start + first * type.bytes(), length * type.bytes());
        runs.accept(first, type.all(run.order(order)), length);
      }
    }
  }

  /** Chunks are equal boxes that tile the matrix, and may reach past its edges. */
  private static void sendChunks(
      ChunkedDataset data, int[] shape, SampleType type, ByteOrder order, MatValue.Runs runs) {
    int[] box = reversed(guarded(data::getChunkDimensions));
    long bytes = MatValue.Matrix.count(box) * type.bytes();
    Limits.atMost(bytes, Limits.BLOCK_BYTES, "bytes in a compressed block");
    if (MatValue.Matrix.count(shape) == 0) {
      return;
    } else if (bytes == 0 || box.length != shape.length || shape.length == 0) {
      throw MatFile.damaged(new IOException("its blocks do not fit its matrix"));
    }
    int[] corner = new int[shape.length];
    int[] line = new int[shape.length];
    int[] lineStep = IntStream.range(0, box.length).map(axis -> axis == 0 ? box[0] : 1).toArray();
    do {
      ByteBuffer chunk =
          guarded(
              () -> ByteBuffer.wrap(data.getDecompressedChunk(reversed(corner)), 0, (int) bytes));
      int length = Math.min(box[0], shape[0] - corner[0]);
      int at = 0;
      do {
        long first = 0;
        boolean inside = true;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
          first = first * shape[axis] + corner[axis] + line[axis];
          inside &= line[axis] < shape[axis] - corner[axis];
        }
        if (inside) {
          runs.accept(first, type.all(chunk.slice(at, length * type.bytes()).order(order)), length);
        }
        at += box[0] * type.bytes();
      } while (advance(line, lineStep, box));
    } while (advance(corner, box, shape));
  }

  /** Steps an index as an odometer does; false when it has come round to zero. */
  private static boolean advance(int[] index, int[] step, int[] end) {
    for (int axis = 0; axis < index.length; axis++) {
      if (step[axis] < end[axis] - index[axis]) {
        index[axis] += step[axis];
        return true;
      }
      index[axis] = 0;
    }
    return false;
  }

  private static int[] reversed(int[] axes) {
    return IntStream.range(0, axes.length).map(i -> axes[axes.length - 1 - i]).toArray();
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
