package org.imagobci.server.people;

import static org.imagobci.server.people.Clinic.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.imagobci.calibration.model.AtomicFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Export, and an import that takes all or nothing. */
class PersonZipTest {
  @TempDir Path folder;
  private People home;
  private People other;
  private Path zip;

  @BeforeEach
  void export() throws IOException {
    home = new People(folder.resolve("home"), Clinic.CLOCK);
    other = new People(folder.resolve("other"), Clinic.CLOCK);
    home.add("A", person -> person.withAffectedSide("right").withNote("h\u00e4nde \u624b"));
    Clinic.play(home, "A", 2, 1);
    Clinic.play(home, "B", 1, 0);
    for (String name :
        List.of(
            "models/my model.imago",
            "models/my model.html",
            "checkpoints/c.checkpoint",
            "recordings/run.xdf")) {
      Files.setLastModifiedTime(
          Clinic.write(folder.resolve("home/people/A").resolve(name), "content of " + name),
          FileTime.fromMillis(1_700_000_000_000L));
    }
    zip = folder.resolve("A.zip");
    AtomicFile.write(zip, PersonZip.export(home, "a"));
  }

  @AfterEach
  void close() {
    home.close();
    other.close();
  }

  @Test
  void anotherImagoGetsThePersonWholeAndNobodyElse() throws IOException {
    PersonZip.importFile(other, zip, null);
    assertEquals(
        Clinic.contents(folder.resolve("home/people/A")),
        Clinic.contents(folder.resolve("other/people/A")));
    assertEquals(PersonHistory.of(home, "A").json(), PersonHistory.of(other, "A").json());
    assertEquals(1, other.list().size());
  }

  @Test
  void aTakenIdIsNeverOverwritten() {
    assertRefused("already", () -> PersonZip.importFile(home, zip, "b"));
    assertRefused("ID", () -> PersonZip.importFile(home, zip, "../C"));
    assertEquals("C", PersonZip.importFile(home, zip, "C").id());
    assertEquals(1, PersonHistory.of(home, "B").json().at("/sessions/0/trials").asInt());
  }

  @Test
  void aFolderThatWasZippedAgainImports() throws IOException {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    entries().forEach((name, bytes) -> entries.put(name.substring(2).replace('/', '\\'), bytes));
    List.of("__MACOSX/._person.json", "models/.DS_Store", "sessions/")
        .forEach(name -> entries.put(name, new byte[0]));
    PersonZip.importFile(other, zipOf(entries), null);
    assertEquals(
        Clinic.contents(folder.resolve("home/people/A")),
        Clinic.contents(folder.resolve("other/people/A")));
  }

  @ParameterizedTest
  @CsvSource({
    "A/../B/models/x.imago, 1, does not belong",
    "A/models/../../x.imago, 1, does not belong",
    "A/models/..\\..\\x.imago, 1, does not belong",
    "B/person.json, 1, does not belong",
    "A/models/nul.imago, 1, does not belong",
    "A/models/x:y.imago, 1, does not belong",
    "A/run.exe, 1, does not belong",
    "A/recordings/RUN.xdf, 1, twice",
    "A/sessions/x.json, 2000000, too large",
    "A/recordings/zeros.xdf, 110000000, would grow",
    "A/person.json, 9, damaged"
  })
  void anUnsoundEntryLeavesNothingBehind(String name, int bytes, String words) throws IOException {
    Map<String, byte[]> entries = entries();
    entries.put(name, new byte[bytes]);
    Path unsound = zipOf(entries);
    assertRefused(words, () -> PersonZip.importFile(other, unsound, null));
    assertEquals(List.of(), other.list());
    assertTrue(
        Clinic.contents(folder).keySet().stream().noneMatch(path -> path.startsWith("other")));
  }

  @Test
  void aChangedOrCutUploadIsRefused() throws IOException {
    String whole = Files.readString(zip, StandardCharsets.ISO_8859_1);
    for (String bytes :
        List.of(
            whole.replace("content of rec", "CONTENT of rec"),
            whole.substring(0, whole.length() - 40),
            "")) {
      InputStream upload = new ByteArrayInputStream(bytes.getBytes(StandardCharsets.ISO_8859_1));
      assertRefused("no sound export", () -> PersonZip.importStream(other, upload, null));
      assertEquals(Map.of(), Clinic.contents(folder.resolve("other")));
    }
  }

  private Map<String, byte[]> entries() throws IOException {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    try (ZipInputStream in = new ZipInputStream(Files.newInputStream(zip))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        entries.put(entry.getName(), in.readAllBytes());
      }
    }
    return entries;
  }

  private Path zipOf(Map<String, byte[]> entries) throws IOException {
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        out.putNextEntry(new ZipEntry(entry.getKey()));
        out.write(entry.getValue());
      }
    }
    return zip;
  }
}
