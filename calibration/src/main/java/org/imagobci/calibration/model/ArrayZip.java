package org.imagobci.calibration.model;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.ImagoException;
import org.imagobci.core.classify.Parameters;
import org.imagobci.io.npy.Npy;
import org.imagobci.io.npy.NpyArray;

/**
 * A zip of one JSON document and the {@code .npy} arrays that it names: the container of models,
 * checkpoints and priors.
 */
final class ArrayZip {
  /** The newest format that this release reads, and the one it writes. */
  static final int FORMAT = 1;

  private static final long LARGEST_BYTES = 1L << 30;
  private static final int LARGEST_DOCUMENT_BYTES = 16 << 20;
  private static final ObjectMapper MAPPER = new ObjectMapper();

  /** A fixed date, so that equal models are equal files. */
  private static final LocalDateTime ENTRY_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  private final String kind;
  private final ObjectNode document;
  private final Map<String, DMatrixRMaj> arrays = new LinkedHashMap<>();

  /** An empty archive of a kind, such as {@code model}. */
  ArrayZip(String kind) {
    this(kind, MAPPER.createObjectNode().put("format_version", FORMAT));
  }

  private ArrayZip(String kind, ObjectNode document) {
    this.kind = kind;
    this.document = document;
  }

  /**
   * Reads an archive and makes something of it. Any failure on the way names the file and the
   * cause.
   */
  static <T> T read(Path file, String kind, Function<ArrayZip, T> interpret) {
    if (!Files.isRegularFile(file)) {
      throw new ImagoException(
          "Cannot read the "
              + kind
              + " "
              + file
              + ": "
              + (Files.isDirectory(file) ? "it is a folder." : "there is no such file."));
    }
    ArrayZip archive = load(file, kind);
    try {
      return interpret.apply(archive);
    } catch (ImagoException | IllegalArgumentException e) {
      throw damaged(file, kind, String.valueOf(e.getMessage()), e);
    } catch (RuntimeException e) {
      throw damaged(file, kind, "its parts do not fit together", e);
    }
  }

  /** Reads an archive that is part of the program, and so needs no limits. */
  static ArrayZip readBundled(InputStream in, String kind) throws IOException {
    Map<String, byte[]> entries = new HashMap<>();
    ZipInputStream zip = new ZipInputStream(in);
    for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
      entries.put(entry.getName(), zip.readAllBytes());
    }
    ArrayZip archive =
        new ArrayZip(kind, (ObjectNode) MAPPER.readTree(entries.remove(kind + ".json")));
    for (Map.Entry<String, byte[]> each : entries.entrySet()) {
      archive.arrays.put(each.getKey(), matrix(each.getKey(), each.getValue()));
    }
    return archive;
  }

  ObjectNode document() {
    return document;
  }

  /** Adds an array, and returns the name by which the document refers to it. */
  String add(DMatrixRMaj array) {
    String name = "arrays/" + arrays.size() + ".npy";
    arrays.put(name, array);
    return name;
  }

  String add(double[] row) {
    return add(DMatrixRMaj.wrap(1, row.length, row));
  }

  DMatrixRMaj array(JsonNode name) {
    DMatrixRMaj array = arrays.get(name.asText());
    if (array == null) {
      throw new ImagoException("the array '" + name.asText() + "' is missing");
    }
    return array;
  }

  void put(ObjectNode node, Parameters parameters) {
    node.put("kind", parameters.kind());
    parameters.numbers().forEach(node.putObject("numbers")::put);
    ObjectNode names = node.putObject("arrays");
    parameters.arrays().forEach((name, array) -> names.put(name, add(array)));
    ArrayNode parts = node.putArray("parts");
    parameters.parts().forEach(part -> put(parts.addObject(), part));
  }

  Parameters parameters(JsonNode node) {
    Map<String, Double> numbers = new HashMap<>();
    Map<String, DMatrixRMaj> named = new HashMap<>();
    Fields.of(node, "numbers")
        .properties()
        .forEach(each -> numbers.put(each.getKey(), each.getValue().asDouble()));
    Fields.of(node, "arrays")
        .properties()
        .forEach(each -> named.put(each.getKey(), array(each.getValue())));
    return new Parameters(
        Fields.text(node, "kind"), numbers, named, Fields.list(node, "parts", this::parameters));
  }

  void write(Path file) {
    AtomicFile.write(
        file,
        out -> {
          try (ZipOutputStream zip = new ZipOutputStream(out)) {
            zip.setLevel(1);
            zip.putNextEntry(entry(kind + ".json"));
            zip.write(MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(document));
            for (Map.Entry<String, DMatrixRMaj> each : arrays.entrySet()) {
              DMatrixRMaj array = each.getValue();
              zip.putNextEntry(entry(each.getKey()));
              Npy.write(
                  zip,
                  new int[] {array.numRows, array.numCols},
                  Arrays.copyOf(array.data, array.getNumElements()));
            }
          }
        });
  }

  private static ZipEntry entry(String name) {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(ENTRY_TIME);
    return entry;
  }

  private static ArrayZip load(Path file, String kind) {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      ArrayZip archive = new ArrayZip(kind, document(zip, file, kind));
      long room = LARGEST_BYTES;
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().endsWith(".npy")) {
          archive.arrays.put(entry.getName(), matrix(entry.getName(), bytes(zip, entry, room)));
          room -= entry.getSize();
        }
      }
      return archive;
    } catch (JsonProcessingException e) {
      throw damaged(file, kind, kind + ".json is not valid JSON", e);
    } catch (IOException | IllegalArgumentException e) {
      if (!Files.isReadable(file)) {
        throw new ImagoException(
            "Cannot read the " + kind + " " + file + ": permission denied.", e);
      }
      throw new ImagoException(
          file
              + " is not an Imago "
              + kind
              + ", or is cut short or damaged ("
              + e.getMessage()
              + ").",
          e);
    }
  }

  private static ObjectNode document(ZipFile zip, Path file, String kind) throws IOException {
    ZipEntry entry = zip.getEntry(kind + ".json");
    if (entry == null) {
      throw new ImagoException(
          file + " is not an Imago " + kind + ": it holds no " + kind + ".json.");
    }
    JsonNode document = MAPPER.readTree(bytes(zip, entry, LARGEST_DOCUMENT_BYTES));
    int format = document.path("format_version").asInt();
    if (format > FORMAT) {
      throw new ImagoException(
          "The "
              + kind
              + " "
              + file
              + " has format version "
              + format
              + ", and this Imago reads up to "
              + FORMAT
              + ". Open it with a newer Imago.");
    }
    if (format < 1) {
      throw new ZipException(kind + ".json states no format_version");
    }
    return (ObjectNode) document;
  }

  /** ZipFile does not check an entry's CRC, so this does. */
  private static byte[] bytes(ZipFile zip, ZipEntry entry, long room) throws IOException {
    if (entry.getSize() < 0 || entry.getSize() > room) {
      throw new ZipException(entry.getName() + " expands past the size limit");
    }
    try (InputStream in = zip.getInputStream(entry)) {
      byte[] bytes = in.readNBytes((int) entry.getSize());
      CRC32 crc = new CRC32();
      crc.update(bytes);
      if (crc.getValue() != entry.getCrc()) {
        throw new ZipException(entry.getName() + " fails its checksum");
      }
      return bytes;
    }
  }

  private static DMatrixRMaj matrix(String name, byte[] bytes) throws IOException {
    NpyArray array;
    try {
      array = Npy.read(new ByteArrayInputStream(bytes));
    } catch (ImagoException e) {
      throw new IOException(name + ": " + e.getMessage(), e);
    }
    int[] shape = array.shape();
    if (shape.length != 2
        || array.numbers().length != (long) shape[0] * shape[1]
        || Arrays.stream(array.numbers()).anyMatch(Double::isNaN)) {
      throw new ZipException(name + " is not a matrix of numbers");
    }
    return DMatrixRMaj.wrap(shape[0], shape[1], array.numbers());
  }

  private static ImagoException damaged(Path file, String kind, String why, Exception cause) {
    return new ImagoException(
        "The "
            + kind
            + " "
            + file
            + " is damaged: "
            + why.replaceFirst("\\.$", "")
            + ". Restore it from a copy, or calibrate again.",
        cause);
  }
}
