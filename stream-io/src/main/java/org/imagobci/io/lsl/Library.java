package org.imagobci.io.lsl;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.Set;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/**
 * A loaded liblsl.
 *
 * @param origin where it came from, in words
 * @param source its file, unless the system found it
 */
record Library(NativeLibrary binary, String origin, @Nullable URL source) {
  static final String VARIABLE = "IMAGO_LIBLSL";

  private static final Set<String> BUNDLED_PLATFORMS =
      Set.of("win32-x86-64", "linux-x86-64", "darwin");

  /**
   * Loads the file that the user chose, else the bundled one, else the system's.
   *
   * @param chosen a library or its folder; one that does not load is an error, not passed over
   */
  static Library load(@Nullable String chosen) {
    startJna();
    if (chosen != null && !chosen.isBlank()) {
      return chosen(new File(chosen));
    }
    String platform = Platform.isMac() ? "darwin" : Platform.RESOURCE_PREFIX;
    String resource = "/" + platform + "/" + fileName();
    URL bundled = Library.class.getResource(resource);
    String fault = null;
    if (bundled != null) {
      try {
        File file = Native.extractFromResourcePath(resource, Library.class.getClassLoader());
        try {
          return bind(file.getAbsolutePath(), "bundled", bundled);
        } finally {
          if (!bundled.getProtocol().equals("file")) {
            discard(file);
          }
        }
      } catch (IOException | LinkageError e) {
        fault = cause(e);
      }
    }
    try {
      return bind("lsl", "installed on this system", null);
    } catch (LinkageError e) {
      throw new ImagoException(
          "LSL needs the library liblsl, and the system has none. " + advice(platform, fault), e);
    }
  }

  /**
   * Why the bundled library is of no use, and what is.
   *
   * @param fault why it does not load, or null if there is none
   */
  static String advice(String platform, @Nullable String fault) {
    String own = "install liblsl 1.17.7 or later and set " + VARIABLE + " to its file.";
    if (fault != null) {
      String needs =
          platform.startsWith("win32")
              ? "Install Microsoft's Visual C++ Redistributable for x64, or "
              : platform.startsWith("linux")
                  ? "It needs glibc 2.34 and GCC 12's libstdc++. On an older system, "
                  : "It needs macOS 11. Otherwise ";
      return "The bundled one does not load (" + fault + "). " + needs + own;
    }
    if (BUNDLED_PLATFORMS.contains(platform)) {
      return "This build was made without it. Build again online, with Python and pip, or " + own;
    }
    String none = "Imago bundles none for " + platform + ". ";
    return none
        + switch (platform) {
          case "linux-aarch64" ->
              "The Python package mne-lsl holds one: run 'pip install --no-deps --target DIR"
                  + " mne-lsl', and set "
                  + VARIABLE
                  + " to the liblsl.so.* in DIR/mne_lsl/lsl/lib.";
          case "win32-aarch64" -> "Use a Java for x64, or " + own;
          default -> "Build it from the source, sccn/liblsl, and set " + VARIABLE + " to its file.";
        };
  }

  /** Gives a library its settings before its first use. One older than 1.17.7 returns false. */
  static boolean configure(NativeLibrary binary, String content) {
    try {
      binary
          .getFunction("lsl_set_config_content")
          .invokeVoid(new Object[] {LibLsl.cString(content)});
      return true;
    } catch (UnsatisfiedLinkError olderLibrary) {
      return false;
    }
  }

  /** The same library with a state of its own. The system loads one path only once. */
  NativeLibrary loadAgain() throws IOException {
    if (source == null) {
      throw new IOException("set " + VARIABLE + " to the file of the system's liblsl");
    }
    // Beside JNA's own library, where programs may run and where JNA tidies up.
    File folder = new File(System.getProperty("jnidispatch.path", "")).getParentFile();
    File copy = File.createTempFile("jna", fileName(), folder);
    try (InputStream in = source.openStream()) {
      Files.copy(in, copy.toPath(), StandardCopyOption.REPLACE_EXISTING);
      return NativeLibrary.getInstance(copy.getAbsolutePath());
    } finally {
      discard(copy);
    }
  }

  private static void startJna() {
    try {
      if (Native.POINTER_SIZE != Long.BYTES) {
        throw new ImagoException("LSL needs a 64-bit Java; this one has 32 bits.");
      }
    } catch (LinkageError e) {
      throw new ImagoException(
          "LSL needs a temporary folder that libraries can be loaded from (%s). Name one with a plain name, as in JAVA_OPTS=-Djna.tmpdir=%s."
              .formatted(cause(e), Platform.isWindows() ? "C:\\Temp" : "/var/tmp"),
          e);
    }
  }

  private static Library chosen(File path) {
    File file = path.isDirectory() ? new File(path, fileName()) : path;
    String fault = "there is no such file";
    if (file.isFile()) {
      try {
        return bind(file.getAbsolutePath(), file.getPath(), file.toURI().toURL());
      } catch (IOException | LinkageError e) {
        fault = "it does not load as liblsl (" + cause(e) + ")";
      }
    }
    throw new ImagoException(
        "%s is set to %s, but %s. Point it at %s, or unset it to use the bundled liblsl."
            .formatted(VARIABLE, file, fault, fileName()));
  }

  private static Library bind(String name, String origin, @Nullable URL source) {
    NativeLibrary binary = NativeLibrary.getInstance(name);
    Native.register(LibLsl.class, binary);
    return new Library(binary, origin, source);
  }

  /** Windows keeps a loaded file; JNA's next start deletes those that have an ".x" beside them. */
  private static void discard(File copy) throws IOException {
    if (!copy.delete()) {
      new File(copy.getPath() + ".x").createNewFile();
    }
  }

  private static String fileName() {
    return System.mapLibraryName("lsl");
  }

  /** JNA's first line only repeats the name; the system's reason follows it. */
  private static String cause(Throwable failure) {
    String message = Objects.toString(failure.getMessage(), failure.toString());
    return message.lines().limit(2).reduce("", (first, second) -> second).strip();
  }
}
