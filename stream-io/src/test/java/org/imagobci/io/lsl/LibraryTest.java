package org.imagobci.io.lsl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.imagobci.core.ImagoException;
import org.imagobci.io.amplifier.StreamFacts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@LslTest
class LibraryTest {
  @Test
  void bundlesTheLibraryOfEachPlatformWithItsLicence() {
    for (String resource :
        List.of(
            "/win32-x86-64/lsl.dll",
            "/linux-x86-64/liblsl.so",
            "/darwin/liblsl.dylib",
            "/META-INF/licenses/liblsl.txt")) {
      assertNotNull(Lsl.class.getResource(resource), resource);
    }
  }

  @Test
  void saysWhyAChosenLibraryCannotBeUsed(@TempDir Path folder) throws IOException {
    String missing =
        assertThrows(ImagoException.class, () -> Library.load(folder.toString())).getMessage();
    assertTrue(missing.contains("IMAGO_LIBLSL") && missing.contains("no such file"), missing);
    Path text = Files.writeString(folder.resolve("notes.txt"), "not a library");
    String foreign =
        assertThrows(ImagoException.class, () -> Library.load(text.toString())).getMessage();
    assertTrue(foreign.contains("does not load"), foreign);
  }

  @Test
  void advisesRebuildingOnlyWhereThatHelps() {
    assertTrue(Library.advice("linux-x86-64", null).contains("Build again"));
    assertTrue(Library.advice("linux-aarch64", null).contains("mne-lsl"));
    assertTrue(Library.advice("linux-arm", null).contains("from the source"));
    assertFalse(Library.advice("linux-aarch64", null).contains("Build again"));
    String failed = Library.advice("win32-x86-64", "no module");
    assertTrue(failed.contains("no module") && !failed.contains("Python"), failed);
  }

  @Test
  void callsABetaABeta() {
    assertEquals("1.18.0.b6 (a beta), bundled", Lsl.version());
    assertEquals("1.17.7", Lsl.versionName(117, "git:v1.17.7/branch:HEAD/build:Release"));
    assertEquals("1.16", Lsl.versionName(116, "git:unknown/branch:unknown"));
  }

  @Test
  void aDescriptionSurvivesTheTripWithAwkwardText() {
    StreamFacts sent =
        new StreamFacts(
            "Müller's <amp> & \"co\" " + UUID.randomUUID(),
            "Test",
            "id",
            500.5,
            2,
            "int16",
            List.of(Map.of("label", "C3", "unit", "µV"), Map.of("location/x", "1")),
            Map.of("settings/Resolusion", "0.1", "settings/gain", "2"));
    try (Outlet outlet = new Outlet(sent)) {
      List<Sighting> found = List.of();
      while (found.isEmpty() && !Thread.interrupted()) {
        found = Sighting.search(0.8).stream().filter(s -> s.name().equals(sent.name())).toList();
      }
      try (Inlet inlet = new Inlet(found.get(0))) {
        assertEquals(sent, inlet.describe(30).orElseThrow());
        assertTrue(inlet.open(30) && outlet.awaitConsumer(30));
      }
    }
  }
}
