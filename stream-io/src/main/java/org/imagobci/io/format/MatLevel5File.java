package org.imagobci.io.format;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import us.hebi.matlab.mat.format.Mat5Type;

/**
 * A level 5 MAT-file: a header, then one element a variable. Its large matrices are not held in
 * memory, but read again from the file when they are needed.
 */
final class MatLevel5File implements MatFile {
  private static final int HEADER_BYTES = 128;
  private static final int TAG_BYTES = 8;

  private final Path path;
  private ByteOrder order = ByteOrder.LITTLE_ENDIAN;

  /** Kept open, so that the runs within one compressed variable cost one pass. */
  private @Nullable MatLevel5Source cursor;

  MatLevel5File(Path path) {
    this.path = path;
  }

  @Override
  public MatValue.Struct variables() {
    List<String> names = new ArrayList<>();
    List<MatValue> values = new ArrayList<>();
    MatLevel5Parser.Budget budget = new MatLevel5Parser.Budget();
    try (BinaryFile file = new BinaryFile(path)) {
      boolean little = file.at(0, HEADER_BYTES).get(HEADER_BYTES - 2) == 'I';
      order = little ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
      int count = 0;
      for (long at = HEADER_BYTES; at + TAG_BYTES <= file.size(); ) {
        Limits.atMost(++count, Limits.VARIABLES, "variables");
        ByteBuffer tag = file.at(at, TAG_BYTES).order(order);
        long bytes = TAG_BYTES + Integer.toUnsignedLong(tag.getInt(4));
        if (at + bytes > file.size()) {
          throw new EOFException();
        }
        boolean compressed = tag.getInt(0) == Mat5Type.Compressed.id();
        MatLevel5Source.Place place =
            new MatLevel5Source.Place(compressed ? at + TAG_BYTES : at, bytes, compressed);
        MatLevel5Parser parser = new MatLevel5Parser(seek(place, 0), this, budget);
        MatValue value = parser.variable();
        // The one without a name holds the insides of MATLAB's objects.
        if (!parser.name().isEmpty()) {
          names.add(parser.name());
          values.add(value);
        }
        at += bytes;
      }
    } catch (IOException | RuntimeException e) {
      throw MatFile.damaged(e);
    }
    return new MatValue.Struct(names, values);
  }

  /** The bytes of a variable from this position on. */
  MatLevel5Source seek(MatLevel5Source.Place place, long position) throws IOException {
    MatLevel5Source source = cursor;
    if (source == null || !source.place().equals(place) || source.getPosition() > position) {
      close();
      source = new MatLevel5Source(path, place, order);
      cursor = source;
    }
    source.skipTo(position);
    return source;
  }

  @Override
  public void close() throws IOException {
    if (cursor != null) {
      cursor.close();
    }
  }
}
