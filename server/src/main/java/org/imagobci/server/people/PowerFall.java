package org.imagobci.server.people;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How far mu and beta power fell against rest while one movement was cued.
 *
 * @param trials the clean trials that it was measured on
 * @param against {@code rest trials}, or {@code pauses} for the seconds before each cue
 */
record PowerFall(String cue, int trials, String against, Hemispheres mu, Hemispheres beta) {
  PowerFall {
    Objects.requireNonNull(cue);
    Objects.requireNonNull(mu);
    Objects.requireNonNull(beta);
  }

  /** One cue's entry in a session's JSON, or a missing node. */
  static JsonNode in(JsonNode session, String cue) {
    return session
        .path("rhythms")
        .valueStream()
        .filter(fall -> fall.path("cue").asText().equals(cue))
        .findFirst()
        .orElse(MissingNode.getInstance());
  }

  /**
   * The fall over each hemisphere: 0.3 is 30% less power than at rest, and a rise is negative.
   *
   * @param laterality (opposite - same) / (|opposite| + |same|), by the side of the cued hand; null
   *     for other movements
   */
  record Hemispheres(double left, double right, @Nullable Double laterality) {
    static Hemispheres of(String cue, double left, double right) {
      double leftward = (left - right) / Math.max(1e-9, Math.abs(left) + Math.abs(right));
      return switch (cue) {
        case "right" -> new Hemispheres(left, right, leftward);
        case "left" -> new Hemispheres(left, right, -leftward);
        default -> new Hemispheres(left, right, null);
      };
    }
  }
}
