package org.imagobci.server.people;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apache.commons.io.IOUtils;
import org.imagobci.calibration.model.AtomicFile;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/**
 * A person's folder as one zip, for another Imago. An import takes only the kinds of file that a
 * folder holds, within their limits, and takes all of them or none.
 */
public final class PersonZip {
  private static final long MEGABYTE = 1 << 20;
  private static final int MOST_ENTRIES = 50_000;
  private static final int MOST_EXPANSION = 100;

  /** An import leaves this much of the disk to the recordings under way. */
  private static final long RESERVE_BYTES = 256 * MEGABYTE;

  /** For readers without Imago. An import passes over them. */
  private static final String REPORT = "progress.html";

  private static final String TABLE = "sessions.csv";

  private static final Pattern FILE_NAME = Pattern.compile("(?!\\.)[^\\p{Cc}\\\\/:*?\"<>|]{1,200}");

  /** What a system adds when a folder is zipped again. */
  private static final Pattern LITTER =
      Pattern.compile("(?is).*/|__MACOSX/.*|(.*/)?(\\.DS_Store|Thumbs\\.db|desktop\\.ini)");

  private record Kind(String folder, String extension, long mostBytes) {
    boolean holds(String entry) {
      String name = entry.substring(Math.min(entry.length(), folder.length() + 1));
      return entry.startsWith(folder + "/")
          && name.endsWith(extension)
          && FILE_NAME.matcher(name).matches()
          && !PersonId.isDevice(name);
    }
  }

  private static final List<Kind> KINDS =
      List.of(
          new Kind(PersonFolder.SESSIONS, ".json", MEGABYTE),
          new Kind(PersonFolder.MODELS, PersonFolder.MODEL_EXTENSION, 1024 * MEGABYTE),
          new Kind(PersonFolder.MODELS, ".html", 64 * MEGABYTE),
          new Kind(PersonFolder.CHECKPOINTS, PersonFolder.CHECKPOINT_EXTENSION, 1024 * MEGABYTE),
          new Kind(
              PersonFolder.RECORDINGS, PersonFolder.RECORDING_EXTENSION, 16 * 1024 * MEGABYTE));

  private PersonZip() {}

  /** Finds the person now, and reads their files as the content is written. */
  public static AtomicFile.Content export(People people, String id) {
    PersonFolder folder = people.folder(id);
    PersonHistory history = PersonHistory.of(people, id);
    Map<String, Path> files = new LinkedHashMap<>();
    for (Kind kind : KINDS) {
      for (Path file : Folders.list(folder.root().resolve(kind.folder), kind.extension)) {
        String entry = kind.folder + "/" + Folders.name(file);
        if (!kind.holds(entry)) {
          throw new ImagoException("Rename " + file + " first: not every system allows that name.");
        }
        files.put(entry, file);
      }
    }
    Map<String, String> texts =
        Map.of(
            PersonFolder.PERSON,
            PeopleJson.text(folder.read()),
            REPORT,
            history.report(),
            TABLE,
            history.csv());
    return out -> write(out, folder.id() + "/", texts, files);
  }

  /**
   * Adds the person in a zip.
   *
   * @param id null for the ID that they had
   */
  public static Person importFile(People people, Path file, @Nullable String id) {
    return importFile(people, file, file.toString(), id);
  }

  /** Keeps an upload in the data folder until it is imported. */
  static Person importStream(People people, InputStream in, @Nullable String id) {
    try (People.Transit upload = people.transit()) {
      Path file = Folders.create(upload.folder()).resolve("upload.zip");
      try {
        if (!copy(in, file, room(upload.folder()))) {
          throw new ImagoException("The disk has no room for this upload.");
        }
      } catch (IOException e) {
        throw new ImagoException("The upload broke off: " + e.getMessage() + ".", e);
      }
      return importFile(people, file, "the file", id);
    }
  }

  private static void write(
      OutputStream out, String top, Map<String, String> texts, Map<String, Path> files)
      throws IOException {
    ZipOutputStream zip = new ZipOutputStream(out);
    for (Map.Entry<String, String> text : new TreeMap<>(texts).entrySet()) {
      zip.putNextEntry(new ZipEntry(top + text.getKey()));
      zip.write(text.getValue().getBytes(StandardCharsets.UTF_8));
    }
    // Signals and models hardly shrink, and compressing them would compete with decoding.
    zip.setLevel(Deflater.NO_COMPRESSION);
    for (Map.Entry<String, Path> file : files.entrySet()) {
      ZipEntry entry = new ZipEntry(top + file.getKey());
      zip.putNextEntry(entry.setLastModifiedTime(Files.getLastModifiedTime(file.getValue())));
      Files.copy(file.getValue(), zip);
    }
    // Left open on a failure, so that half an export has no index and passes for no whole one.
    zip.close();
  }

  private static Person importFile(People people, Path file, String shownAs, @Nullable String id) {
    people.sweepTransits();
    try (ZipFile zip = new ZipFile(file.toFile())) {
      Map<String, ZipEntry> entries = entries(zip);
      try (People.Transit transit = people.transit()) {
        Path folder = Folders.create(transit.folder());
        unpack(
            zip,
            Objects.requireNonNull(entries.remove(PersonFolder.PERSON)),
            folder.resolve(PersonFolder.PERSON));
        Person found =
            PeopleJson.read(folder.resolve(PersonFolder.PERSON), PersonFolder.PERSON, Person.class);
        Person person = id == null ? found : found.withId(id);
        people.requireFree(person.id());
        checkRoom(entries.values(), Files.size(file), folder);
        for (Map.Entry<String, ZipEntry> entry : entries.entrySet()) {
          unpack(zip, entry.getValue(), folder.resolve(entry.getKey()));
        }
        new PersonFolder(folder).write(person);
        people.admit(transit, person.id());
        return person;
      }
    } catch (ZipException | EOFException | IllegalArgumentException e) {
      throw new ImagoException(
          "Cannot import "
              + shownAs
              + ": it is no sound export of a person ("
              + e.getMessage()
              + ").",
          e);
    } catch (IOException e) {
      throw Folders.failure("import", file, e);
    }
  }

  /** The entries to unpack, by their checked paths below the person's folder. */
  private static Map<String, ZipEntry> entries(ZipFile zip) throws ZipException {
    if (zip.size() > MOST_ENTRIES) {
      throw new ZipException("it has more than " + MOST_ENTRIES + " entries");
    }
    List<? extends ZipEntry> all =
        zip.stream().filter(entry -> !LITTER.matcher(path(entry)).matches()).toList();
    String top =
        all.stream()
            .map(PersonZip::path)
            .filter(path -> path.matches("([\\w-][\\w. -]*/)?person\\.json"))
            .map(path -> path.substring(0, path.length() - PersonFolder.PERSON.length()))
            .findFirst()
            .orElseThrow(() -> new ZipException("it holds no " + PersonFolder.PERSON));
    Map<String, ZipEntry> entries = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (ZipEntry entry : all) {
      String path = path(entry).startsWith(top) ? path(entry).substring(top.length()) : "";
      if (path.equals(REPORT) || path.equals(TABLE)) {
        continue;
      }
      if (entry.getSize() < 0 || entry.getSize() > mostBytes(path, entry)) {
        throw new ZipException(entry.getName() + " is too large for its kind");
      }
      if (entries.put(path, entry) != null) {
        throw new ZipException(entry.getName() + " is in it twice");
      }
    }
    return entries;
  }

  private static long mostBytes(String path, ZipEntry entry) throws ZipException {
    if (path.equals(PersonFolder.PERSON)) {
      return MEGABYTE;
    }
    return KINDS.stream()
        .filter(kind -> kind.holds(path))
        .findFirst()
        .orElseThrow(() -> new ZipException(entry.getName() + " does not belong in it"))
        .mostBytes;
  }

  private static String path(ZipEntry entry) {
    return entry.getName().replace('\\', '/');
  }

  private static void checkRoom(Collection<ZipEntry> entries, long zipBytes, Path folder)
      throws IOException {
    long bytes = entries.stream().mapToLong(ZipEntry::getSize).sum();
    if (bytes > MOST_EXPANSION * Math.max(zipBytes, MEGABYTE)) {
      throw new ZipException("it would grow more than " + MOST_EXPANSION + " times");
    }
    if (bytes > room(folder)) {
      throw new ImagoException(
          "The disk has no room for the " + bytes / MEGABYTE + " MB of this person.");
    }
  }

  private static long room(Path folder) {
    return folder.toFile().getUsableSpace() - RESERVE_BYTES;
  }

  private static void unpack(ZipFile zip, ZipEntry entry, Path file) throws IOException {
    Files.createDirectories(file.getParent());
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      if (!copy(in, file, entry.getSize()) || in.getChecksum().getValue() != entry.getCrc()) {
        throw new ZipException(entry.getName() + " is damaged");
      }
    }
    // The refit tells by these times which recordings a model cannot have learnt.
    if (entry.getLastModifiedTime() != null) {
      Files.setLastModifiedTime(file, entry.getLastModifiedTime());
    }
  }

  /** Copies to a new file, and says whether all of it came within the limit. */
  private static boolean copy(InputStream in, Path file, long mostBytes) throws IOException {
    try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW)) {
      return IOUtils.copyLarge(in, out, 0, Math.max(0, mostBytes) + 1) <= mostBytes;
    }
  }
}
