package org.imagobci.io.lsl;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imagobci.core.ImagoException;
import org.imagobci.io.windows.NativeFolder;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The process's one liblsl, loaded on first use. */
public final class Lsl {
  private static @Nullable Library library;
  private static volatile @Nullable Resolver resolver;
  private static boolean confined;

  private Lsl() {}

  /** Whether liblsl loads. Asking does not yet fix its settings. */
  public static boolean available() {
    try {
      library();
      return true;
    } catch (ImagoException e) {
      return false;
    }
  }

  /** Makes liblsl ready, or says how to get it or what is wrong with its settings. */
  public static void require() {
    resolver();
  }

  /**
   * Keeps discovery on this machine, whatever the user's settings. Call it before any other use.
   */
  public static synchronized void confineToMachine() {
    if (confined) {
      return;
    }
    if (resolver != null) {
      throw new ImagoException("LSL is in use already, so it cannot be kept to this machine.");
    }
    LslConfig config = LslConfig.thisMachine();
    Adapters adapters = Adapters.now();
    if (!Library.configure(library().binary(), config.content(adapters))) {
      throw new ImagoException("Keeping LSL to this machine needs liblsl 1.17.7 or later.");
    }
    confined = true;
    resolver = new Resolver(library(), config, adapters, true);
  }

  /** Seconds on this machine's LSL clock. */
  public static double clock() {
    require();
    return LibLsl.lsl_local_clock();
  }

  /** The version and where it came from, as in {@code 1.18.0.b6 (a beta), bundled}. */
  public static String version() {
    String origin = library().origin();
    int version = LibLsl.lsl_library_version();
    String build = LibLsl.lsl_library_info().getString(0, "UTF-8");
    return versionName(version, build) + ", " + origin;
  }

  /** Only the tag in the build's description tells a beta from a release. */
  static String versionName(int version, String build) {
    Matcher tag = Pattern.compile("[:/]v(\\d+\\.\\d+\\.\\d+([-.]?b)?[^/]*)").matcher(build);
    if (!tag.find()) {
      return version / 100 + "." + version % 100;
    }
    return tag.group(1) + (tag.group(2) == null ? "" : " (a beta)");
  }

  static Resolver resolver() {
    Resolver ready = resolver;
    return ready != null ? ready : configure();
  }

  private static synchronized Resolver configure() {
    Resolver ready = resolver;
    if (ready != null) {
      return ready;
    }
    Library loaded = library();
    LslConfig config = LslConfig.read();
    Adapters adapters = Adapters.now();
    boolean configured = Library.configure(loaded.binary(), config.content(adapters));
    if (!configured && !config.obstacles().isEmpty()) {
      throw new ImagoException(
          "liblsl %s would ignore %s. Use liblsl 1.17.7 or later, or %s."
              .formatted(
                  version(),
                  LslConfig.file().orElse(null),
                  String.join(", and ", config.obstacles())));
    }
    config.warnings().forEach(warning -> LoggerFactory.getLogger(Lsl.class).warn("{}", warning));
    if (adapters.ipv4().isEmpty()) {
      LoggerFactory.getLogger(Lsl.class)
          .info("This computer has no IPv4 address yet, so LSL may find only its own streams.");
    }
    ready = new Resolver(loaded, config, adapters, configured);
    resolver = ready;
    return ready;
  }

  private static synchronized Library library() {
    if (library == null) {
      NativeFolder.choose();
      library = Library.load(System.getenv(Library.VARIABLE));
    }
    return library;
  }
}
