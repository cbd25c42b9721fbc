package org.imagobci.server.people;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/**
 * Lets processes share the people's folder. The operating system's locks on bytes of one file say
 * who is claimed and who is editing, and end with a killed process. Its first bytes count changes.
 */
final class LockFile implements AutoCloseable {
  private static final long EDITING_BYTE = Long.BYTES;
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

  /** Closing any handle of a file ends all of a process's locks on it, so there is only one. */
  private static final Map<Path, LockFile> OPEN = new HashMap<>();

  /** An exclusive hold on a name. */
  interface Claim extends AutoCloseable {
    @Override
    void close();
  }

  private final Path path;

  /** Unlike a channel's, its reads do not close it when their thread is interrupted. */
  private final RandomAccessFile file;

  private final Object editor = new Object();
  private int users;

  private LockFile(Path path) throws IOException {
    this.path = path;
    file = new RandomAccessFile(path.toFile(), "rw");
  }

  static LockFile open(Path folder) {
    synchronized (OPEN) {
      try {
        Path path = Folders.create(folder).toRealPath().resolve(".lock");
        LockFile known = OPEN.get(path);
        LockFile lock = known == null ? new LockFile(path) : known;
        OPEN.put(path, lock);
        lock.users++;
        return lock;
      } catch (IOException e) {
        throw Folders.failure("write to", folder, e);
      }
    }
  }

  /** Null if this or another process holds the name. Case is ignored. */
  @Nullable Claim claim(String name) {
    UUID hash = UUID.nameUUIDFromBytes(PersonId.key(name).getBytes(StandardCharsets.UTF_8));
    return claimByte(EDITING_BYTE + 1 + (hash.getMostSignificantBits() >>> 24));
  }

  /** Runs a short step while no other thread or process runs one. */
  <T> T editing(Supplier<T> step) {
    synchronized (editor) {
      long start = System.nanoTime();
      Claim claim = claimByte(EDITING_BYTE);
      for (; claim == null; claim = claimByte(EDITING_BYTE)) {
        if (System.nanoTime() - start > PATIENCE_NANOS) {
          throw new ImagoException("Another Imago has held " + path + " for too long. Try again.");
        }
        LockSupport.parkNanos(RETRY_NANOS);
      }
      try {
        return step.get();
      } finally {
        claim.close();
      }
    }
  }

  synchronized long changes() {
    try {
      file.seek(0);
      return file.length() < Long.BYTES ? 0 : file.readLong();
    } catch (IOException e) {
      throw Folders.failure("read", path, e);
    }
  }

  /** Counts a change while editing, and returns the new count. */
  synchronized long changed() {
    long count = changes() + 1;
    try {
      file.seek(0);
      file.write(ByteBuffer.allocate(Long.BYTES).putLong(count).array());
      return count;
    } catch (IOException e) {
      throw Folders.failure("write", path, e);
    }
  }

  @Override
  public void close() {
    synchronized (OPEN) {
      if (--users == 0) {
        OPEN.remove(path);
        try {
          file.close();
        } catch (IOException e) {
          throw Folders.failure("close", path, e);
        }
      }
    }
  }

  private @Nullable Claim claimByte(long position) {
    try {
      FileLock lock = file.getChannel().tryLock(position, 1, false);
      return lock == null ? null : () -> release(lock);
    } catch (OverlappingFileLockException heldHere) {
      return null;
    } catch (IOException e) {
      throw Folders.failure("lock", path, e);
    }
  }

  private void release(FileLock lock) {
    try {
      if (lock.isValid()) {
        lock.release();
      }
    } catch (IOException e) {
      throw Folders.failure("unlock", path, e);
    }
  }
}
