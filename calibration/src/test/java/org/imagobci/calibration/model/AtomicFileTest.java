package org.imagobci.calibration.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Set;
import org.imagobci.core.ImagoException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
  @TempDir private Path folder;
  private Path file;

  /** Holds the file, as a scanner on Windows does, until so much time has been waited. */
  private final class Scanner implements AtomicFile.Renamer {
    private long heldMillis;

    Scanner(long heldMillis) {
      this.heldMillis = heldMillis;
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
      if (heldMillis > 0 && to.endsWith(file.getFileName())) {
        throw new AccessDeniedException(to.toString());
      }
      Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void pause(long millis) {
      heldMillis -= millis;
    }
  }

  @BeforeEach
  void writeTheOldFile() throws IOException {
    file = Files.writeString(folder.resolve("model.imago"), "old");
  }

  @Test
  void waitsForAFileThatIsHeldAWhile() throws IOException {
    AtomicFile.write(file, out -> out.write('1'), new Scanner(5000));
    assertEquals("1", Files.readString(file));
    assertEquals(Set.of("model.imago"), Set.of(folder.toFile().list()));
  }

  @Test
  void keepsTheNewestDraftOfAFileThatStaysHeld() throws IOException {
    for (char content : "12".toCharArray()) {
      String message =
          assertThrows(
                  ImagoException.class,
                  () -> AtomicFile.write(file, out -> out.write(content), new Scanner(6000)))
              .getMessage();
      assertTrue(message.contains("model.imago.new"), message);
    }
    assertEquals("old", Files.readString(file));
    assertEquals("2", Files.readString(folder.resolve("model.imago.new")));
    assertEquals(Set.of("model.imago", "model.imago.new"), Set.of(folder.toFile().list()));
  }
}
