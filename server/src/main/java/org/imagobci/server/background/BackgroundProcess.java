package org.imagobci.server.background;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A Java process of low priority that ends with the service. Its work yields to decoding, and its
 * garbage pauses no station.
 */
public final class BackgroundProcess {
  /** Who waits for the work. */
  public enum Urgency {
    /** It is all that the command does. */
    ALONE("0"),

    /** It keeps a third of a decoding thread's share, and so ends on a busy machine too. */
    SOMEONE_WAITS("5"),
    NOBODY_WAITS("19");

    private final String niceness;

    Urgency(String niceness) {
      this.niceness = niceness;
    }
  }

  private static final List<Path> NICE = List.of(Path.of("/usr/bin/nice"), Path.of("/bin/nice"));

  /** The service's flags that bear on the kernels, on memory and on where files go. */
  private static final Pattern INHERITED =
      Pattern.compile(
          "(--add-exports|--enable-native-access|-Xmx|-Dimago\\.|-D(java\\.io|jna)\\.tmpdir"
              + "|-XX:(MaxRAM|ActiveProcessorCount|CompileCommand=(quiet|dontinline))).*");

  private BackgroundProcess() {}

  /** This Java on this class path, with further flags, a main class and its arguments. */
  public static ProcessBuilder java(Urgency urgency, List<String> arguments) {
    List<String> command = new ArrayList<>();
    NICE.stream()
        .filter(Files::isExecutable)
        .findFirst()
        .ifPresent(nice -> command.addAll(List.of(nice.toString(), "-n", urgency.niceness)));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(INHERITED.asMatchPredicate())
        .forEach(command::add);
    command.addAll(List.of("-XX:+UseSerialGC", "-cp", System.getProperty("java.class.path")));
    command.addAll(arguments);
    return new ProcessBuilder(command).redirectErrorStream(true);
  }

  /** The process calls this on its main thread, once it has read what it needs of its input. */
  public static void enter() {
    Thread watch = new Thread(BackgroundProcess::endWithService, "service-watch");
    watch.setDaemon(true);
    watch.start();
    // Windows, which has no nice, heeds this; the threads that it starts inherit it.
    Thread.currentThread().setPriority(Thread.MIN_PRIORITY);
  }

  /** The service holds the other end of the standard input, until it ends or is killed. */
  private static void endWithService() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      Runtime.getRuntime().halt(1);
    }
  }
}
