package org.imagobci.server.station;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A station's hold on its own folder, which the operating system ends with the process, and the
 * mark there that keeps a stop through a restart.
 */
final class StationFolder implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StationFolder.class);

  /** On POSIX, closing any channel to a file drops the process's lock, so none opens it twice. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path root;
  private final Path stopMark;
  private @Nullable FileChannel lock;
  private boolean held;

  StationFolder(Path root) {
    this.root = root.toAbsolutePath().normalize();
    stopMark = root.resolve("stopped");
  }

  /** A folder that cannot be written or locked is let pass: the station decodes without files. */
  void hold() {
    held = HELD.add(root);
    boolean free = held;
    try {
      if (free) {
        Files.createDirectories(root);
        FileChannel channel =
            FileChannel.open(
                root.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        lock = channel;
        free = channel.tryLock() != null;
      }
    } catch (IOException e) {
      LOG.debug("{} cannot be locked.", root, e);
    }
    if (!free) {
      throw new ImagoException(
          "Another Imago is using the data folder "
              + root
              + ". Stop it, or give this one another --data or another station name.");
    }
  }

  boolean stopped() {
    return Files.exists(stopMark);
  }

  void stopped(boolean stop) {
    try {
      if (stop) {
        Files.write(stopMark, new byte[0]);
      } else if (stopped()) {
        Files.delete(stopMark);
      }
    } catch (IOException e) {
      LOG.warn(
          "Cannot write {}, so a restart would forget whether commands are stopped.", stopMark);
    }
  }

  @Override
  public void close() {
    try {
      if (lock != null) {
        lock.close();
      }
    } catch (IOException e) {
      LOG.debug("The lock on {} did not close.", root, e);
    }
    if (held) {
      held = false;
      HELD.remove(root);
    }
  }
}
