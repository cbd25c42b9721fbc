package org.imagobci.server.session;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import org.imagobci.calibration.model.ModelFile;
import org.imagobci.core.decode.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelStoreTest {
  private static final Path MODELS =
      Path.of(System.getProperty("imago.root"), "server/src/test/resources/format-1");

  @Test
  void aModelThatIsReplacedWhileItIsReadKeepsItsOwnHash(@TempDir Path folder) throws Exception {
    Path file = Files.copy(MODELS.resolve("mdm.imago"), folder.resolve("model.imago"));
    Model replacement = ModelFile.read(MODELS.resolve("fgmdm.imago"));
    ModelStore.Hashed read =
        ModelStore.read(
            file,
            path -> {
              Model model = ModelFile.read(path);
              ModelFile.write(path, replacement);
              return model;
            });
    assertEquals("fgmdm", read.model().decoder());
    assertEquals(ModelFile.fingerprint(file), read.fingerprint());
  }
}
