package org.imagobci.server.people;

import static org.imagobci.server.people.Clinic.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.imagobci.core.adapt.AdaptMode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The store: IDs, visits, the list, and sharing the folder with other processes. */
class PeopleTest {
  @TempDir Path data;
  private People people;

  @BeforeEach
  void open() {
    people = new People(data, Clinic.CLOCK);
  }

  @AfterEach
  void close() {
    people.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ".",
        "..",
        "../a",
        "a/b",
        "a\\b",
        "a:b",
        "a.",
        "a ",
        ".lock",
        "-a",
        "_import",
        "CON",
        "nul.txt",
        "Lpt1",
        "a\n",
        "a\0",
        "\u212a",
        "a2345678901234567890123456789012345678901"
      })
  void anIdThatIsNoSafeFolderNameWritesNothing(String id) {
    assertRefused("ID", () -> people.checkIn(id, "default"));
    assertRefused("ID", () -> people.delete(id));
    assertEquals(List.of(), people.list());
    assertEquals(List.of(), Folders.list(data));
  }

  @Test
  void aPersonIsAtOneStationAtATimeHoweverTheIdIsSpelt() {
    try (Visit visit = people.checkIn("P-01", "north")) {
      assertRefused("P-01 is at the station 'north'", () -> people.checkIn("p-01", "south"));
      assertRefused("north", () -> people.delete(visit.id()));
      assertEquals("north", people.list().get(0).path("station").asText());
    }
    assertTrue(people.list().get(0).path("station").isNull());
    assertRefused("already", () -> people.add("p-01", person -> person));
    try (Visit visit = people.checkIn("p-01", "south")) {
      assertEquals("P-01", visit.id());
    }
  }

  @Test
  void theModelAndExerciseComeBackWithAnEditMadeMeanwhile() throws IOException {
    Path elsewhere = Clinic.write(data.resolve("mine.imago"), "a model");
    try (Visit visit = people.checkIn("A", "default")) {
      people.edit("A", person -> person.withAffectedSide("left").withNote("tires quickly"));
      assertEquals(List.of("rest", "left"), visit.person().exerciseOrDefault().classes());
      assertEquals(
          visit.use(elsewhere, AdaptMode.SUPERVISED), visit.use(elsewhere, AdaptMode.SUPERVISED));
      visit.exercise(new Exercise(List.of("left", "right"), true));
    }
    try (People nextDay = new People(data, Clinic.CLOCK);
        Visit a = nextDay.checkIn("A", "default");
        Visit b = nextDay.checkIn("B", "other")) {
      assertEquals(Optional.of(data.resolve("people/A/models/mine.imago")), a.model());
      assertEquals(new Exercise(List.of("left", "right"), true), a.person().exercise());
      assertEquals("tires quickly", a.person().note());
      assertEquals(Optional.empty(), b.model());
    }
  }

  @Test
  void deletingLeavesNothingOfThePersonAndTouchesNobodyElse() throws IOException {
    Clinic.play(people, "A", 2, 1);
    Map<String, String> before = Clinic.contents(data);
    Clinic.play(people, "B", 1, 1);
    Clinic.write(data.resolve("people/B/recordings/run.xdf"), "signal");
    Clinic.write(data.resolve("people/.transit-of-a-killed-delete/person.json"), "B");
    people.delete("b");
    assertEquals(before, Clinic.contents(data));
    assertEquals(
        List.of(".lock", "A"),
        Folders.list(data.resolve("people")).stream().map(Folders::name).toList());
    assertEquals(1, people.list().size());
  }

  @Test
  void aDamagedFileCostsOnlyWhatItHeld() throws IOException {
    Clinic.play(people, "A", 1, 0);
    Clinic.play(people, "A", 2, 0);
    Clinic.write(people.folder("A").sessions().firstEntry().getValue(), "{\"format\":1}");
    Clinic.write(data.resolve("people/B/person.json"), "{\"format\":2}");
    JsonNode a = PersonHistory.of(people, "A").json();
    assertEquals(2, a.at("/sessions/0/hits").asInt());
    assertTrue(a.at("/warnings/0").asText().contains("damaged"));
    assertEquals(2, people.list().size());
    assertRefused("newer Imago", () -> people.checkIn("B", "default"));
    people.delete("B");
  }

  @Test
  void theListRereadsOnlyWhoeverChanged() throws IOException {
    people.add("P0", person -> person);
    for (int i = 1; i < 200; i++) {
      Clinic.write(
          data.resolve("people/P" + i + "/person.json"),
          PeopleJson.text(people.folder("P0").read()));
    }
    assertEquals(200, people.list().size());
    long read = people.roster().peopleRead();
    assertSame(people.entries(), people.entries());
    PersonHistory.of(people, "P7").report();
    assertEquals(read, people.roster().peopleRead());
    Clinic.play(people, "P7", 3, 0);
    assertEquals("P7", people.list().get(0).path("id").asText());
    assertEquals(1, people.list().get(0).path("session_count").asInt());
    assertEquals(read + 1, people.roster().peopleRead());
  }

  @Test
  void aKilledProcessFreesItsPersonAndLosesNoAnnouncedTrial() throws Exception {
    people.add("A", person -> person);
    assertEquals(0, people.list().get(0).path("session_count").asInt());
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process other =
        new ProcessBuilder(
                java,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Player.class.getName(),
                data.toString())
            .start();
    try {
      assertTrue(other.inputReader().lines().anyMatch("20"::equals));
      assertRefused("another running Imago", () -> people.checkIn("A", "default"));
      assertRefused("another running Imago", () -> people.delete("A"));
      assertEquals(1, people.list().get(0).path("session_count").asInt());
    } finally {
      other.toHandle().destroyForcibly();
      other.waitFor();
    }
    int announced = other.inputReader().lines().mapToInt(Integer::parseInt).max().orElse(20);
    people.checkIn("A", "default").close();
    assertTrue(PersonHistory.of(people, "A").json().at("/sessions/0/hits").asInt() >= announced);
    assertEquals(2, Clinic.contents(data).size());
  }

  /** Plays until it is killed, and prints the hits of each score that it is told of. */
  static final class Player {
    public static void main(String[] arguments) {
      Visit visit = new People(Path.of(arguments[0]), Clinic.CLOCK).checkIn("A", "default");
      Scorer scorer =
          new Scorer(
              visit,
              Clinic.CLOCK,
              Runnable::run,
              score -> System.out.println(score.json().path("hits")));
      scorer.model("model-1", Clinic.ONE_HAND);
      while (!System.out.checkError()) {
        Clinic.trial(scorer, "right", "right");
      }
    }
  }
}
