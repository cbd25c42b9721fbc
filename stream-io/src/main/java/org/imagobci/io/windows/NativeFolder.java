package org.imagobci.io.windows;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/**
 * The folder into which JNA unpacks native libraries. Java cannot load one from a path with letters
 * outside the code page, and turns a short name back into the long one first.
 */
public final class NativeFolder {
  private static final String PROPERTY = "jna.tmpdir";

  private NativeFolder() {}

  /** Gives JNA another folder if TEMP is such a path. Call it before any use of JNA. */
  public static void choose() {
    String shared = System.getenv("ProgramData");
    if (!CodePage.IN_USE || shared == null || System.getProperty(PROPERTY) != null) {
      return;
    }
    String temporary = System.getProperty("java.io.tmpdir", "");
    if (!loadable(temporary)) {
      // One for each user, since none may delete what another has left.
      String name = "imago-" + Integer.toHexString(temporary.hashCode());
      System.setProperty(PROPERTY, new File(shared, name).getPath());
    }
  }

  /** Windows often gives TEMP by its short name. */
  private static boolean loadable(String folder) {
    try {
      Path path = Path.of(folder);
      return CodePage.holds((Files.exists(path) ? path.toRealPath() : path).toString());
    } catch (IOException | InvalidPathException e) {
      return false;
    }
  }
}
