package org.imagobci.io.lsl;

import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/** The process's one liblsl, loaded on first use. */
public final class Lsl {
  private static @Nullable Library library;
  private static volatile boolean configured;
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

  /** Makes liblsl ready, or says how to get it. */
  public static void require() {
    if (!configured) {
      configure();
    }
  }

  /**
   * Keeps discovery on this machine, whatever the user's settings. Call it before any other use.
   */
  public static synchronized void confineToMachine() {
    if (confined) {
      return;
    }
    if (configured) {
      throw new ImagoException("LSL is in use already, so it cannot be kept to this machine.");
    }
    if (!setConfig(LslConfig.THIS_MACHINE)) {
      throw new ImagoException("Keeping LSL to this machine needs liblsl 1.17.7 or later.");
    }
    confined = true;
    configured = true;
  }

  /** Seconds on this machine's LSL clock. */
  public static double clock() {
    require();
    return LibLsl.lsl_local_clock();
  }

  /** The version and where it came from, as in {@code 1.18, bundled}. */
  public static String version() {
    String origin = library().origin();
    int version = LibLsl.lsl_library_version();
    return version / 100 + "." + version % 100 + ", " + origin;
  }

  private static synchronized void configure() {
    library();
    if (!configured && LslConfig.file().isEmpty()) {
      setConfig(LslConfig.DEFAULTS);
    }
    configured = true;
  }

  private static synchronized Library library() {
    if (library == null) {
      library = Library.load(System.getenv(Library.VARIABLE));
    }
    return library;
  }

  private static boolean setConfig(String content) {
    try {
      library().binary().getFunction("lsl_set_config_content").invokeVoid(new Object[] {content});
      return true;
    } catch (UnsatisfiedLinkError olderLibrary) {
      return false;
    }
  }
}
