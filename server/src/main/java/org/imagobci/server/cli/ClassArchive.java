package org.imagobci.server.cli;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.imagobci.core.ImagoException;
import org.imagobci.server.background.BackgroundProcess;
import org.imagobci.server.background.BackgroundProcess.Urgency;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The class-data archive beside the jar, which the launchers hand to Java. Java passes over one
 * that was made for another jar or by another Java, so it can only shorten a start.
 */
final class ClassArchive implements AutoCloseable {
  /** Leaves a service's first minute to the JIT. */
  private static final long DELAY_SECONDS = 60;

  private final Path jar =
      Path.of(System.getProperty("java.class.path").split(File.pathSeparator)[0]);
  private final Path archive = Path.of(jar + ".jsa");
  private final Path madeFor = Path.of(archive + ".txt");
  private final Path draft = Path.of(archive + "." + ProcessHandle.current().pid() + ".part");
  private @Nullable Path scratch;
  private @Nullable Process running;
  private boolean closed;

  /** Renews a missing or stale archive while the service runs, where the jar's folder allows. */
  void renewLater() {
    CompletableFuture.delayedExecutor(DELAY_SECONDS, TimeUnit.SECONDS)
        .execute(
            () -> {
              try {
                renew(Urgency.NOBODY_WAITS);
              } catch (ImagoException e) {
                LoggerFactory.getLogger(ClassArchive.class).debug("{}", e.getMessage());
              }
            });
  }

  /** Makes the archive unless it is current, and returns its file. */
  Path renew(Urgency urgency) {
    if (!jar.toString().equals(System.getProperty("java.class.path"))
        || !Files.isRegularFile(jar)) {
      throw new ImagoException("Only an Imago that its launcher has started can be optimized.");
    }
    try {
      String purpose = purpose();
      if (!Files.exists(archive)
          || !Files.exists(madeFor)
          || !Files.readString(madeFor).equals(purpose)) {
        make(urgency);
        Files.writeString(madeFor, purpose);
      }
      return archive;
    } catch (IOException e) {
      throw new ImagoException("Cannot write " + archive + " (" + e + ").", e);
    } finally {
      close();
    }
  }

  /** Ends the work under way, and removes what it has left. */
  @Override
  public synchronized void close() {
    closed = true;
    if (running != null) {
      running.destroyForcibly().onExit().join();
    }
    draft.toFile().delete();
    if (scratch != null) {
      TemporaryFolder.delete(scratch);
      scratch = null;
    }
  }

  private String purpose() throws IOException {
    return String.join(
        "\n",
        System.getProperty("java.home"),
        System.getProperty("java.vm.version"),
        jar.toAbsolutePath().toString(),
        Files.getLastModifiedTime(jar).toString(),
        "");
  }

  private void make(Urgency urgency) throws IOException {
    Path folder = prepareFolders();
    Path classes = folder.resolve("classes.txt");
    run(
        urgency,
        "-XX:TieredStopAtLevel=1",
        "-XX:DumpLoadedClassList=" + classes,
        StartRehearsal.class.getName(),
        folder.toString());
    run(
        urgency,
        "-Xshare:dump",
        "-XX:SharedClassListFile=" + classes,
        "-XX:SharedArchiveFile=" + draft);
    // Java crashes on an archive that a power cut has left short.
    draft.toFile().setWritable(true);
    try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
      written.force(true);
    }
    Files.move(draft, archive, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Finds out ahead of the slow work whether the jar's folder can be written. */
  private synchronized Path prepareFolders() throws IOException {
    requireOpen();
    Files.delete(Files.writeString(draft, ""));
    Path folder = Files.createTempDirectory("imago-classes-");
    scratch = folder;
    return folder;
  }

  private void run(Urgency urgency, String... arguments) throws IOException {
    Process process;
    synchronized (this) {
      requireOpen();
      process =
          BackgroundProcess.java(urgency, List.of(arguments))
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
      running = process;
    }
    int code = process.onExit().join().exitValue();
    if (code != 0) {
      throw new IOException("Java ended with " + code + " on " + String.join(" ", arguments));
    }
  }

  private void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("Imago is stopping");
    }
  }
}
