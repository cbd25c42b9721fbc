package org.imagobci.server.people;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import org.imagobci.core.ImagoException;
import org.jspecify.annotations.Nullable;

/**
 * What {@code person.json} holds.
 *
 * @param affectedSide the side of the weak hand, {@code left} or {@code right}
 * @param model the name of the current model in the person's folder, without its extension
 * @param adapt the word for the mode in which that model was last used
 * @param refitDecoder a decoder's name or {@code off}; null for the service's choice
 */
public record Person(
    String id,
    @Nullable String affectedSide,
    String note,
    String created,
    @Nullable String model,
    @Nullable String adapt,
    @Nullable Exercise exercise,
    @Nullable String refitDecoder,
    @Nullable RefitOutcome lastRefit) {
  private static final int LONGEST_NOTE = 2000;

  public Person {
    Objects.requireNonNull(id);
    Instant.parse(created);
    if (affectedSide != null && !List.of("left", "right").contains(affectedSide)) {
      throw new ImagoException(
          "The affected side is left, right or none; found '" + affectedSide + "'.");
    }
    if (note.length() > LONGEST_NOTE) {
      throw new ImagoException(
          "A note has at most " + LONGEST_NOTE + " characters; found " + note.length() + ".");
    }
  }

  static Person blank(String id, Instant created) {
    String time = created.truncatedTo(ChronoUnit.MILLIS).toString();
    return new Person(id, null, "", time, null, null, null, null, null);
  }

  public Exercise exerciseOrDefault() {
    return exercise == null ? Exercise.suiting(affectedSide, false) : exercise;
  }

  /** A change of side also changes the exercise to the one that suits it. */
  public Person withAffectedSide(@Nullable String side) {
    Exercise next =
        exercise == null || Objects.equals(side, affectedSide)
            ? exercise
            : Exercise.suiting(side, exercise.attempted());
    return new Person(id, side, note, created, model, adapt, next, refitDecoder, lastRefit);
  }

  public Person withNote(String text) {
    return new Person(
        id, affectedSide, text, created, model, adapt, exercise, refitDecoder, lastRefit);
  }

  public Person withRefitDecoder(@Nullable String name) {
    if (name != null) {
      Refits.check(name);
    }
    return new Person(id, affectedSide, note, created, model, adapt, exercise, name, lastRefit);
  }

  Person withId(String other) {
    return new Person(
        other, affectedSide, note, created, model, adapt, exercise, refitDecoder, lastRefit);
  }

  Person withModel(String name, @Nullable String mode) {
    return new Person(
        id, affectedSide, note, created, name, mode, exercise, refitDecoder, lastRefit);
  }

  Person withExercise(Exercise next) {
    return new Person(id, affectedSide, note, created, model, adapt, next, refitDecoder, lastRefit);
  }

  Person withLastRefit(RefitOutcome outcome) {
    return new Person(
        id, affectedSide, note, created, model, adapt, exercise, refitDecoder, outcome);
  }
}
