package org.imagobci.io.npy;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.imagobci.core.ImagoException;

/**
 * NumPy's {@code .npy} format, versions 1 to 3. Neither method closes its stream. Content that is
 * damaged, pickled or too large throws {@link ImagoException}.
 */
public final class Npy {
  private static final int MAX_VALUES = 1 << 26;
  private static final int MAX_TEXTS = 1 << 20;
  private static final int MAX_TEXT_BYTES = 1 << 26;
  private static final int MAX_HEADER_BYTES = 10_000;
  private static final int BLOCK_VALUES = 8192;
  private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
  private static final Pattern TYPE = Pattern.compile("'descr': *'([<>|=]?)([A-Za-z])(\\d{0,4})'");
  private static final Pattern SHAPE = Pattern.compile("'shape': *\\(([\\d, L]*)\\)");
  private static final Pattern COLUMN_MAJOR = Pattern.compile("'fortran_order': *True");

  private Npy() {}

  /** Reads floats, integers, booleans or fixed-width strings, in either byte and axis order. */
  public static NpyArray read(InputStream in) throws IOException {
    String header = header(in);
    Matcher type = TYPE.matcher(header);
    if (!type.find()) {
      throw new ImagoException("the array is not of plain numbers or strings");
    }
    String kind = type.group(2);
    if (kind.equals("O")) {
      throw new ImagoException(
          "the array holds pickled Python objects; save it with astype(str) or astype(float)");
    }
    int[] shape = shape(header);
    int count = Arrays.stream(shape).reduce(1, (a, b) -> a * b);
    ByteOrder order = type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    int width = type.group(3).isEmpty() ? 0 : Integer.parseInt(type.group(3));
    boolean transposed = COLUMN_MAJOR.matcher(header).find();

    if (kind.equals("U") || kind.equals("S")) {
      List<String> stored = texts(in, count, width, kind.equals("U"), order);
      String[] texts = new String[count];
      Arrays.setAll(texts, i -> stored.get(transposed ? columnMajorIndex(i, shape) : i));
      return new NpyArray(shape, new double[0], List.of(texts));
    }
    double[] stored = numbers(in, count, width, order, decoder(kind + width));
    if (!transposed) {
      return new NpyArray(shape, stored, List.of());
    }
    double[] numbers = new double[count];
    Arrays.setAll(numbers, i -> stored[columnMajorIndex(i, shape)]);
    return new NpyArray(shape, numbers, List.of());
  }

  /** Writes row-major values as float64. */
  public static void write(OutputStream out, int[] shape, double[] values) throws IOException {
    if (Arrays.stream(shape).asLongStream().reduce(1, (a, b) -> a * b) != values.length) {
      throw new IllegalArgumentException(values.length + " values for " + Arrays.toString(shape));
    }
    String axes = Arrays.stream(shape).mapToObj(n -> n + ",").collect(Collectors.joining(" "));
    String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + axes + "), }";
    int preamble = MAGIC.length + 4;
    header += " ".repeat(Math.floorMod(-(preamble + header.length() + 1), 64)) + "\n";
    ByteBuffer bytes = ByteBuffer.allocate(preamble + header.length() + 8 * values.length);
    bytes.order(ByteOrder.LITTLE_ENDIAN).put(MAGIC).put((byte) 1).put((byte) 0);
    bytes.putShort((short) header.length()).put(header.getBytes(StandardCharsets.US_ASCII));
    bytes.asDoubleBuffer().put(values);
    out.write(bytes.array());
  }

  private static String header(InputStream in) throws IOException {
    if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
      throw new ImagoException("the content is not a NumPy array");
    }
    int version = take(in, 2).get();
    int length = version == 1 ? take(in, 2).getChar() : take(in, 4).getInt();
    if (length < 0 || length > MAX_HEADER_BYTES) {
      throw new ImagoException("the array's header is longer than " + MAX_HEADER_BYTES + " bytes");
    }
    return new String(take(in, length).array(), StandardCharsets.UTF_8).replace('"', '\'');
  }

  private static int[] shape(String header) {
    Matcher shape = SHAPE.matcher(header);
    if (!shape.find()) {
      throw new ImagoException("the array's header gives no shape");
    }
    double[] axes =
        Arrays.stream(shape.group(1).split("\\D+"))
            .filter(axis -> !axis.isEmpty())
            .mapToDouble(Double::parseDouble)
            .toArray();
    if (Arrays.stream(axes).reduce(1, (a, b) -> a * Math.max(b, 1)) > MAX_VALUES) {
      throw new ImagoException("the array has more values than the limit of " + MAX_VALUES);
    }
    return Arrays.stream(axes).mapToInt(axis -> (int) axis).toArray();
  }

  private static ToDoubleFunction<ByteBuffer> decoder(String type) {
    return switch (type) {
      case "f8" -> ByteBuffer::getDouble;
      case "f4" -> ByteBuffer::getFloat;
      case "i8", "u8" -> ByteBuffer::getLong;
      case "i4" -> ByteBuffer::getInt;
      case "i2" -> ByteBuffer::getShort;
      case "i1", "b1" -> ByteBuffer::get;
      case "u4" -> bytes -> Integer.toUnsignedLong(bytes.getInt());
      case "u2" -> ByteBuffer::getChar;
      case "u1" -> bytes -> Byte.toUnsignedInt(bytes.get());
      default ->
          throw new ImagoException("the array's type " + type + " is not read; save it as float64");
    };
  }

  /** The array grows as values arrive, so a header that overstates its size costs no memory. */
  private static double[] numbers(
      InputStream in, int count, int width, ByteOrder order, ToDoubleFunction<ByteBuffer> decoder)
      throws IOException {
    double[] values = new double[Math.min(count, BLOCK_VALUES)];
    int done = 0;
    while (done < count) {
      ByteBuffer block = take(in, Math.min(BLOCK_VALUES, count - done) * width).order(order);
      if (done == values.length) {
        values = Arrays.copyOf(values, Math.min(count, 4 * done));
      }
      while (block.hasRemaining()) {
        values[done++] = decoder.applyAsDouble(block);
      }
    }
    return values;
  }

  private static List<String> texts(
      InputStream in, int count, int width, boolean unicode, ByteOrder order) throws IOException {
    int bytes = unicode ? 4 * width : width;
    if (count > MAX_TEXTS || (long) count * bytes > MAX_TEXT_BYTES) {
      throw new ImagoException("the array is past the limit of " + MAX_TEXTS + " strings or 64 MB");
    }
    String utf32 = order == ByteOrder.BIG_ENDIAN ? "UTF-32BE" : "UTF-32LE";
    Charset charset = unicode ? Charset.forName(utf32) : StandardCharsets.UTF_8;
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String padded = new String(take(in, bytes).array(), charset);
      int end = padded.indexOf('\0');
      texts.add(end < 0 ? padded : padded.substring(0, end));
    }
    return texts;
  }

  private static int columnMajorIndex(int rowMajorIndex, int[] shape) {
    int rest = rowMajorIndex;
    int index = 0;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      index = index * shape[axis] + rest % shape[axis];
      rest /= shape[axis];
    }
    return index;
  }

  private static ByteBuffer take(InputStream in, int length) throws IOException {
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new ImagoException("the array is cut short");
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
