package org.imagobci.io.format;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/**
 * A recording packed with gzip, such as .xdfz or .fif.gz. Readers move about in a file, so it is
 * unpacked into a temporary folder that only this user may read, and closing deletes that.
 */
final class GzipFile implements Closeable {
  /** Signals shrink by a factor of 2 to 10; only a file of one repeated value comes near this. */
  private static final int MOST_EXPANSION = 200;

  private static final int BUFFER_BYTES = 1 << 16;

  private final Path folder;
  private @Nullable Path copy;

  GzipFile() throws IOException {
    folder = Files.createTempDirectory("imago");
  }

  static boolean matches(String head) {
    return head.startsWith("\u001F\u008B");
  }

  /** A cut file is unpacked up to the cut, which its reader then finds. */
  Path unpack(Path packed) throws IOException {
    Path target = folder.resolve(Companions.name(packed));
    copy = target;
    try (FileChannel source = FileChannel.open(packed);
        InputStream in = new GZIPInputStream(Channels.newInputStream(source), BUFFER_BYTES);
        OutputStream out = Files.newOutputStream(target)) {
      byte[] block = new byte[BUFFER_BYTES];
      long written = 0;
      for (int count = in.read(block); count > 0; count = in.read(block)) {
        written += count;
        Limits.expanded(written);
        if (written > Limits.BLOCK_BYTES && written / MOST_EXPANSION > source.position()) {
          throw new ImagoException(
              "it expands more than "
                  + MOST_EXPANSION
                  + " times, which is the limit; unpack it first");
        }
        out.write(block, 0, count);
      }
    } catch (EOFException cut) {
      if (!Files.exists(target) || Files.size(target) == 0) {
        throw new ImagoException("it is compressed with gzip, and cut short at its start", cut);
      }
    } catch (ZipException e) {
      throw new ImagoException("it is compressed with gzip, and damaged: " + e.getMessage(), e);
    }
    return target;
  }

  @Override
  public void close() throws IOException {
    if (copy != null) {
      Files.deleteIfExists(copy);
    }
    Files.delete(folder);
  }
}
