package org.imagobci.calibration.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.imagobci.core.ImagoException;
import org.imagobci.core.kernel.LogDet;

/**
 * The statistics of other people, as a {@code *.prior} file holds them.
 *
 * @param credit whose recordings they summarise, and under which licence
 */
public record PriorFile(String credit, List<Member> people) {
  private static final String KIND = "prior";
  private static final int BANDS = 4;

  /**
   * One person's summary.
   *
   * @param electrodes canonical labels, in the order of the matrices
   * @param classMeans for each class, its mean covariance in each band of {@code tangent}
   */
  public record Member(
      String id, List<String> electrodes, Map<String, List<DMatrixRMaj>> classMeans) {
    public Member {
      electrodes = List.copyOf(electrodes);
      classMeans = Collections.unmodifiableMap(new TreeMap<>(classMeans));
      int size = electrodes.size();
      for (List<DMatrixRMaj> means : classMeans.values()) {
        if (means.size() != BANDS || !means.stream().allMatch(mean -> isCovariance(mean, size))) {
          throw new ImagoException("the means of " + id + " are not covariances of its electrodes");
        }
      }
    }

    private static boolean isCovariance(DMatrixRMaj matrix, int size) {
      return matrix.numRows == size
          && matrix.numCols == size
          && Double.isFinite(new LogDet(size).of(matrix));
    }
  }

  public PriorFile {
    people = List.copyOf(people);
  }

  public static PriorFile read(Path file) {
    return ArrayZip.read(file, KIND, PriorFile::from);
  }

  /** The one that ships with Imago. */
  public static PriorFile bundled() {
    try (InputStream in = PriorFile.class.getResourceAsStream("physionet.prior")) {
      return from(ArrayZip.readBundled(Objects.requireNonNull(in, "physionet.prior"), KIND));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes it atomically. */
  public void write(Path file) {
    ArrayZip archive = new ArrayZip(KIND);
    ArrayNode list = archive.document().put("credit", credit).putArray("people");
    for (Member member : people) {
      ObjectNode node = list.addObject().put("id", member.id);
      member.electrodes.forEach(node.putArray("electrodes")::add);
      ObjectNode classes = node.putObject("class_means");
      member.classMeans.forEach(
          (name, means) -> means.stream().map(archive::add).forEach(classes.putArray(name)::add));
    }
    archive.write(file);
  }

  private static PriorFile from(ArrayZip archive) {
    return new PriorFile(
        Fields.text(archive.document(), "credit"),
        Fields.list(archive.document(), "people", node -> member(archive, node)));
  }

  private static Member member(ArrayZip archive, JsonNode node) {
    JsonNode classes = Fields.of(node, "class_means");
    Map<String, List<DMatrixRMaj>> means = new TreeMap<>();
    classes
        .fieldNames()
        .forEachRemaining(name -> means.put(name, Fields.list(classes, name, archive::array)));
    return new Member(
        Fields.text(node, "id"), Fields.list(node, "electrodes", JsonNode::asText), means);
  }
}
