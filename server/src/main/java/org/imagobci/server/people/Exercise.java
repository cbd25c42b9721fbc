package org.imagobci.server.people;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a person practises.
 *
 * @param attempted whether they try to move, and not only imagine it
 */
public record Exercise(List<String> classes, boolean attempted) {
  /** The class, and the label of a trial, that asks for no movement. */
  static final String REST = "rest";

  public Exercise {
    classes = List.copyOf(classes);
  }

  /** The affected hand against rest, or else one hand against the other. */
  static Exercise suiting(@Nullable String affectedSide, boolean attempted) {
    return new Exercise(
        affectedSide == null ? List.of("left", "right") : List.of(REST, affectedSide), attempted);
  }
}
