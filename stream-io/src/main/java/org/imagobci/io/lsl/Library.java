package org.imagobci.io.lsl;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.util.Objects;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/** A loaded liblsl, and where it came from. */
record Library(NativeLibrary binary, String origin) {
  static final String VARIABLE = "IMAGO_LIBLSL";

  /**
   * Loads the file that the user chose, else the bundled one, else the system's.
   *
   * @param chosen a library or its folder; one that does not load is an error, not passed over
   */
  static Library load(@Nullable String chosen) {
    if (chosen != null && !chosen.isBlank()) {
      return chosen(new File(chosen));
    }
    String bundledFault = "This build has none for " + Platform.RESOURCE_PREFIX;
    String resource =
        "/" + (Platform.isMac() ? "darwin" : Platform.RESOURCE_PREFIX) + "/" + fileName();
    URL bundled = Library.class.getResource(resource);
    if (bundled != null) {
      try {
        File file = Native.extractFromResourcePath(resource, Library.class.getClassLoader());
        try {
          return bind(file.getAbsolutePath(), "bundled");
        } finally {
          if (!bundled.getProtocol().equals("file")) {
            discard(file);
          }
        }
      } catch (IOException | LinkageError e) {
        bundledFault = "The bundled one does not load (" + cause(e) + ")";
      }
    }
    try {
      return bind("lsl", "installed on this system");
    } catch (LinkageError e) {
      throw new ImagoException(
          "LSL needs the library liblsl. %s, and the system has none. Install Python with pip and run 'mvn package' online, or install liblsl and set %s to its %s."
              .formatted(bundledFault, VARIABLE, fileName()),
          e);
    }
  }

  private static Library chosen(File path) {
    File file = path.isDirectory() ? new File(path, fileName()) : path;
    String fault = "there is no such file";
    if (file.isFile()) {
      try {
        return bind(file.getAbsolutePath(), file.getPath());
      } catch (LinkageError e) {
        fault = "it does not load as liblsl (" + cause(e) + ")";
      }
    }
    throw new ImagoException(
        "%s is set to %s, but %s. Point it at %s, or unset it to use the bundled liblsl."
            .formatted(VARIABLE, file, fault, fileName()));
  }

  private static Library bind(String name, String origin) {
    if (Native.POINTER_SIZE != Long.BYTES) {
      throw new ImagoException("LSL needs a 64-bit Java; this one has 32 bits.");
    }
    NativeLibrary binary = NativeLibrary.getInstance(name);
    Native.register(LibLsl.class, binary);
    return new Library(binary, origin);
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
