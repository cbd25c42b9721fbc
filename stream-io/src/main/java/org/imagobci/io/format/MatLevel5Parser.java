package org.imagobci.io.format;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.format.Mat5Tag;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.types.AbstractArray;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Struct;

/**
 * Parses one variable with the MAT File Library. By itself the library takes whatever memory a file
 * asks for and loads every matrix, so this looks at each array's heading first: it checks the
 * limits, passes over what no layout needs, and leaves large matrices in the file.
 */
final class MatLevel5Parser extends Mat5Reader {
  /** The longest text, list of field names, or matrix that is held in memory. */
  private static final int SMALL_BYTES = 1 << 16;

  private static final int MOST_NAME_BYTES = 256;
  private static final int MOST_DEFLATION = 1100;
  private static final int RUN_VALUES = 1 << 13;
  private static final int COMPLEX_FLAG = 0x800;
  private static final Map<Mat5Type, SampleType> TYPES =
      Map.of(
          Mat5Type.Int8, SampleType.INT8,
          Mat5Type.UInt8, SampleType.UINT8,
          Mat5Type.Int16, SampleType.INT16,
          Mat5Type.UInt16, SampleType.UINT16,
          Mat5Type.Int32, SampleType.INT32,
          Mat5Type.UInt32, SampleType.UINT32,
          Mat5Type.Int64, SampleType.INT64,
          Mat5Type.UInt64, SampleType.INT64,
          Mat5Type.Single, SampleType.FLOAT32,
          Mat5Type.Double, SampleType.FLOAT64);
  private static final Set<MatlabType> CONTAINERS =
      Set.of(MatlabType.Cell, MatlabType.Structure, MatlabType.Object);

  /** What all the variables of a file have asked for so far. */
  static final class Budget {
    private long arrays;
    private long heldBytes;
    private long expandedBytes;

    private void addArrays(long count) {
      arrays = Limits.atMost(arrays + count, Limits.ARRAYS, "cells and fields");
    }

    private void hold(long bytes) {
      heldBytes = Limits.atMost(heldBytes + bytes, Limits.BLOCK_BYTES, "bytes in small arrays");
    }
  }

  /** Carries a finished value through the library's cell or struct. */
  private static final class Parsed extends AbstractArray {
    private static final int[] ONE = {1, 1};

    private final MatValue value;

    Parsed(MatValue value) {
      super(ONE);
      this.value = value;
    }

    @Override
    public MatlabType getType() {
      return MatlabType.Opaque;
    }

    @Override
    public void close() {}

    @Override
    protected int subHashCode() {
      return value.hashCode();
    }

    @Override
    protected boolean subEqualsGuaranteedSameClass(Object other) {
      return value.equals(((Parsed) other).value);
    }
  }

  private final MatLevel5Source bytes;
  private final MatLevel5File file;
  private final Budget budget;
  private String name = "";
  private int depth;

  MatLevel5Parser(MatLevel5Source bytes, MatLevel5File file, Budget budget) {
    super(bytes);
    this.bytes = bytes;
    this.file = file;
    this.budget = budget;
    bufferAllocator =
        new BufferAllocator() {
          @Override
          public ByteBuffer allocate(int length) {
            return ByteBuffer.allocate(Limits.atMost(length, 2 * SMALL_BYTES, "bytes of text"));
          }

          @Override
          public void release(ByteBuffer buffer) {}
        };
  }

  /** The name of the variable that was read. */
  String name() {
    return name;
  }

  /** Reads the array that begins here. */
  MatValue variable() throws IOException {
    bytes.mark(4 * MOST_NAME_BYTES);
    long length =
        Integer.toUnsignedLong(super.readTagWithExpectedType(Mat5Type.Matrix).getNumBytes());
    long end = bytes.getPosition() + length;
    MatLevel5Source.Place place = bytes.place();
    if (end > place.bytes() * (place.compressed() ? MOST_DEFLATION : 1)) {
      throw new EOFException();
    }
    MatValue value = length == 0 ? MatValue.ABSENT : array(length);
    if (depth > 0) {
      bytes.skipTo(end);
    }
    return value;
  }

  private MatValue array(long length) throws IOException {
    int flags = part().getInt();
    MatlabType type = MatlabType.fromId(flags & 0xFF);
    IntBuffer sizes = type == MatlabType.Opaque ? IntBuffer.allocate(0) : part().asIntBuffer();
    int[] shape = new int[sizes.remaining()];
    sizes.get(shape);
    String stated = BinaryFile.text(part().array());
    name = depth == 0 ? stated : name;
    long count = MatValue.Matrix.count(shape);
    if (CONTAINERS.contains(type)) {
      if (depth == 0 && bytes.place().compressed()) {
        budget.expandedBytes += length;
        Limits.expanded(budget.expandedBytes);
      }
      budget.addArrays(count);
      return container();
    } else if (type == MatlabType.Character && Math.max(length, count) <= SMALL_BYTES) {
      budget.hold(length + (count > 0 ? Long.BYTES * 8L * shape[0] : 0));
      return text();
    }
    boolean numeric = type.id() >= MatlabType.Double.id() && type.id() <= MatlabType.UInt64.id();
    if (!numeric || (flags & COMPLEX_FLAG) != 0) {
      return new MatValue.Other(numeric ? "complex" : type.name().toLowerCase(Locale.ROOT));
    }
    boolean whole = type != MatlabType.Double && type != MatlabType.Single;
    return new MatValue.Matrix(shape, whole, values(count, length));
  }

  /** One short part of an array's heading. */
  private ByteBuffer part() throws IOException {
    Mat5Tag tag = Mat5Tag.readTag(bytes);
    if (tag.getNumBytes() > MOST_NAME_BYTES) {
      throw new IOException("a heading is too long");
    }
    ByteBuffer part = take(bytes, tag.getNumBytes());
    bytes.skip(tag.getPadding());
    return part;
  }

  private MatValue container() throws IOException {
    Limits.atMost(++depth, Limits.NESTING, "arrays within one another");
    bytes.reset();
    Array array = super.readNestedArray();
    depth--;
    List<MatValue> values = new ArrayList<>();
    List<String> fields = array instanceof Struct struct ? struct.getFieldNames() : List.of();
    for (int i = 0; i < array.getNumElements(); i++) {
      if (array instanceof Cell cell) {
        values.add(cell.<Parsed>get(i).value);
      }
      for (String field : fields) {
        values.add(((Struct) array).<Parsed>get(field, i).value);
      }
    }
    return array instanceof Cell ? new MatValue.Cells(values) : new MatValue.Struct(fields, values);
  }

  private MatValue text() throws IOException {
    bytes.reset();
    try {
      Char text = (Char) super.readNestedArray();
      int rows = text.getNumElements() == 0 ? 0 : text.getNumRows();
      return new MatValue.Text(
          IntStream.range(0, rows).mapToObj(i -> text.getRow(i).strip()).toList());
    } catch (IllegalArgumentException | IllegalStateException oddEncoding) {
      // A comment that the library cannot decode is no reason to lose the signal.
      return new MatValue.Other("text");
    }
  }

  private MatValue.Values values(long count, long room) throws IOException {
    Mat5Tag tag = Mat5Tag.readTag(bytes);
    SampleType type = TYPES.get(tag.getType());
    long length = Integer.toUnsignedLong(tag.getNumBytes());
    if (type == null || length != count * type.bytes() || length > room) {
      throw new IOException("a matrix does not hold what it declares");
    }
    if (length <= SMALL_BYTES) {
      budget.hold(length);
      byte[] held = take(bytes, (int) length).array();
      ByteOrder order = bytes.order();
      return runs -> runs.accept(0, type.all(ByteBuffer.wrap(held).order(order)), (int) count);
    }
    if (depth > 0) {
      // Passing over it means expanding it, which takes long for a matrix that can never be read.
      Limits.fitting(count);
    }
    return inFile(file, bytes.place(), bytes.getPosition(), type, count);
  }

  private static MatValue.Values inFile(
      MatLevel5File file, MatLevel5Source.Place place, long start, SampleType type, long count) {
    return runs -> {
      try {
        MatLevel5Source from = file.seek(place, start);
        for (long first = 0; first < count; first += RUN_VALUES) {
          int length = (int) Math.min(RUN_VALUES, count - first);
          runs.accept(first, type.all(take(from, length * type.bytes())), length);
        }
      } catch (IOException e) {
        throw MatFile.damaged(e);
      }
    };
  }

  private static ByteBuffer take(MatLevel5Source from, int length) throws IOException {
    byte[] taken = new byte[length];
    from.readBytes(taken, 0, length);
    return ByteBuffer.wrap(taken).order(from.order());
  }

  @Override
  protected Array readNestedArray() throws IOException {
    return new Parsed(variable());
  }

  @Override
  protected Array[][] readValues(EntryHeader header, int fields, String[] names)
      throws IOException {
    budget.addArrays((long) header.getNumElements() * Math.max(fields - 1, 0));
    budget.hold(Long.BYTES * 16L * fields);
    return super.readValues(header, fields, names);
  }

  @Override
  protected Mat5Tag readTagWithExpectedType(Mat5Type expected) throws IOException {
    Mat5Tag tag = super.readTagWithExpectedType(expected);
    if (expected != Mat5Type.Matrix) {
      Limits.atMost(tag.getNumBytes(), SMALL_BYTES, "bytes of field names");
    }
    return tag;
  }
}
