package org.imagobci.io.format;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.imagobci.core.ImagoException;

/**
 * The tags of one FIF file that a recording is made of. A tag is a kind, a type, a size, where the
 * next one is, and big-endian data; blocks are opened and closed by tags of their own.
 */
final class FifFile implements Closeable {
  static final int MEASUREMENT_INFO = 101;
  static final int RAW_DATA = 102;
  static final int CHANNEL_NAMES = 113;
  static final int REFERENCE = 118;
  static final int BAD_CHANNELS = 359;
  static final int EVENTS = 361;
  static final int EPOCHS = 373;
  static final int ANNOTATIONS = 3810;

  private static final int BLOCK_START = 104;
  private static final int BLOCK_END = 105;
  private static final int TAG_BYTES = 16;
  private static final Set<Integer> OTHER_RAW_DATA = Set.of(112, 119);

  /** The low half of a type; the high half marks a matrix. */
  private static final Map<Integer, SampleType> TYPES =
      Map.of(
          2, SampleType.INT16,
          3, SampleType.INT32,
          4, SampleType.FLOAT32,
          5, SampleType.FLOAT64,
          16, SampleType.INT16);

  /** A tag, whose data begin at {@code start}. */
  record Tag(int kind, int type, long start, int size) {
    SampleType sampleType() {
      SampleType known = TYPES.get(type & 0xFFFF);
      if (known == null) {
        throw new ImagoException(
            "it holds FIF type " + (type & 0xFFFF) + "; expected real numbers");
      }
      return known;
    }
  }

  private final BinaryFile file;
  private final Map<Integer, List<Tag>> byBlock = new HashMap<>();

  FifFile(Path path) throws IOException {
    file = new BinaryFile(path);
  }

  /** Finds the tags. Returns false if the file ends before its blocks do. */
  boolean scan() throws IOException {
    Deque<Integer> blocks = new ArrayDeque<>();
    int count = 0;
    for (long at = 0; at >= 0 && at + TAG_BYTES <= file.size(); ) {
      ByteBuffer head = file.at(at, TAG_BYTES).order(ByteOrder.BIG_ENDIAN);
      Tag tag = new Tag(head.getInt(), head.getInt(), at + TAG_BYTES, head.getInt());
      int next = head.getInt();
      if (tag.size() < 0 || tag.start() + tag.size() > file.size()) {
        return false;
      }
      Limits.atMost(++count, Limits.ARRAYS, "tags");
      if (tag.kind() == BLOCK_START) {
        int block = (int) number(tag);
        blocks.push(OTHER_RAW_DATA.contains(block) ? RAW_DATA : block);
        Limits.atMost(blocks.size(), Limits.NESTING, "blocks within one another");
      } else if (tag.kind() == BLOCK_END) {
        blocks.poll();
      } else if (!blocks.isEmpty()) {
        byBlock.computeIfAbsent(blocks.peek(), unused -> new ArrayList<>()).add(tag);
      }
      // A link may only lead forward, so a damaged file cannot make a loop.
      long after = tag.start() + tag.size();
      at = next == 0 ? after : next >= after ? next : -1;
    }
    return blocks.isEmpty();
  }

  BinaryFile bytes() {
    return file;
  }

  /** The tags that lie directly in blocks of this kind. */
  List<Tag> tags(int block) {
    return byBlock.getOrDefault(block, List.of());
  }

  List<Tag> tags(int block, int kind) {
    return tags(block).stream().filter(tag -> tag.kind() == kind).toList();
  }

  ByteBuffer data(Tag tag) throws IOException {
    int size = Limits.atMost(tag.size(), Limits.HEADER_BYTES, "bytes in a tag");
    return file.at(tag.start(), size).order(ByteOrder.BIG_ENDIAN);
  }

  /** The numbers of the first such tag; none if there is none. */
  double[] numbers(int block, int kind) throws IOException {
    List<Tag> found = tags(block, kind);
    return found.isEmpty() ? new double[0] : found.get(0).sampleType().all(data(found.get(0)));
  }

  double number(int block, int kind, double fallback) throws IOException {
    double[] numbers = numbers(block, kind);
    return numbers.length == 0 ? fallback : numbers[0];
  }

  double number(Tag tag) throws IOException {
    return tag.sampleType()
        .get(file.at(tag.start(), tag.sampleType().bytes()).order(ByteOrder.BIG_ENDIAN), 0);
  }

  /** The text of the first such tag, or an empty one. */
  String text(int block, int kind) throws IOException {
    List<Tag> found = tags(block, kind);
    return found.isEmpty() ? "" : text(found.get(0));
  }

  String text(Tag tag) throws IOException {
    return BinaryFile.text(data(tag), 0, tag.size());
  }

  /** A list of names, which has colons between them. */
  List<String> names(int block, int kind) throws IOException {
    String text = text(block, kind);
    return Stream.of(text.split(":", Limits.EVENTS))
        .filter(name -> !text.isEmpty())
        .map(name -> name.replace("{COLON}", ":"))
        .toList();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
