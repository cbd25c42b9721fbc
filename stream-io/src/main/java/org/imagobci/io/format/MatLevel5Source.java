package org.imagobci.io.format;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.zip.InflaterInputStream;
import us.hebi.matlab.mat.types.AbstractSource;

/** The bytes of one variable of a level 5 MAT-file, expanded if it is compressed. */
final class MatLevel5Source extends AbstractSource {
  private static final int BUFFER_BYTES = 1 << 13;

  /**
   * Where a variable is.
   *
   * @param start of its matrix's tag, or of the compressed bytes that expand to that
   * @param bytes what it takes in the file
   */
  record Place(long start, long bytes, boolean compressed) {}

  private final Place place;
  private final InputStream in;
  private long position;
  private long marked;

  MatLevel5Source(Path path, Place place, ByteOrder order) throws IOException {
    super(BUFFER_BYTES);
    this.place = place;
    order(order);
    InputStream stored = Channels.newInputStream(FileChannel.open(path).position(place.start()));
    in =
        new BufferedInputStream(
            place.compressed() ? new InflaterInputStream(new BufferedInputStream(stored)) : stored);
  }

  Place place() {
    return place;
  }

  /** Notes the place that {@link #reset} goes back to, within so many bytes. */
  void mark(int mostBytes) {
    in.mark(mostBytes);
    marked = position;
  }

  void reset() throws IOException {
    in.reset();
    position = marked;
  }

  void skipTo(long target) throws IOException {
    if (target < position) {
      throw new IOException("an array is longer than it declares");
    } else if (place.compressed()) {
      skip(target - position);
    } else {
      in.skipNBytes(target - position);
      position = target;
    }
  }

  @Override
  public long getPosition() {
    return position;
  }

  @Override
  public void readBytes(byte[] bytes, int offset, int length) throws IOException {
    if (in.readNBytes(bytes, offset, length) < length) {
      throw new EOFException();
    }
    position += length;
  }

  @Override
  protected InputStream readBytesAsStream(long bytes) throws IOException {
    throw new IOException("only a whole variable can be compressed");
  }

  @Override
  public boolean isMutatedByChildren() {
    return true;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
