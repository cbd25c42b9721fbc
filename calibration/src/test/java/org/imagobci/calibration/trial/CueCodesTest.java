package org.imagobci.calibration.trial;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.imagobci.core.decode.TrialRules;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CueCodesTest {
  private static TrialRules rules(String... singles) {
    return CueCodes.rules(CueCodes.codes(null, List.of(singles)), 0.5, 4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mi,2,1,4.00|0", "mi,2,1,4.01|-1", "side=R;trial=7|1", "side=r|1", "aside=R|-1",
        "Left Hand|0", "RIGHTHAND|1", "right foot|-1", "a.c|0", "abc|-1"
      })
  void matchesWholeTextsAndPatterns(String marker, int label) {
    TrialRules rules = rules("left=mi,2,1,4.00", "right=side=R*", "left=a.*");
    assertEquals(label, CueCodes.classOf(rules, marker));
  }

  @Test
  void aTextThatFitsTwoClassesCuesNeitherAndIsReported() {
    TrialRules rules = rules("left=*left*", "right=*right*");
    assertEquals(-1, CueCodes.classOf(rules, "left or right?"));
    String warning =
        UnknownCues.ambiguous(List.of("go left", "left or right?"), rules).orElseThrow();
    assertTrue(warning.endsWith("start no trial: left or right? (1)."), warning);
  }

  @Test
  void reportsMarkersThatTheModelDoesNotKnowButNotThoseAroundEveryTrial() {
    TrialRules rules = rules("left=769", "right=770");
    List<String> usual = List.of("768", "OVTK_GDF_Cross_On_Screen", "769", "800", "Trial Started");
    assertEquals(Optional.empty(), UnknownCues.among(usual, rules));
    assertTrue(
        UnknownCues.among(List.of("771", "769", "771"), rules).orElseThrow().contains("771 (2)"));

    UnknownCues live = new UnknownCues(rules);
    assertEquals(
        List.of(false, true, false),
        Stream.of("769", "771", "771").map(code -> live.next(code).isPresent()).toList());
  }

  @Test
  void suggestsFlagsThatWorkAndThatNoShellActsOn() {
    assertSuggests("--classes left=T1,right=T2", Map.of("T0", 15, "T1", 8, "T2", 7));
    assertSuggests(
        "--class left=mi,2,0 --class right=mi,2,1",
        Map.of("Trial Started", 9, "Trial Ends", 9, "mi,2,0", 5, "mi,2,1", 4));
    assertSuggests(
        "--class \"left=*left*\" --class \"right=*right*\"",
        Map.of("1 left", 1, "2 right", 1, "3 left", 1, "4 right", 1));
    assertSuggests(
        "--class \"left=a*(x)\" --class \"right=b*y*\"", Map.of("a$(x)", 3, "b\"y\"", 3));
    assertSuggests("--classes left=0,right=1", Map.of("1", 4));
    assertSuggests("--classes right=770,rest=Rest", Map.of("770", 4, "Rest", 4));
    assertSuggests("--class \"left=file:*left*\"", Map.of());
  }

  private static void assertSuggests(String flags, Map<String, Integer> counts) {
    List<String> markers = new ArrayList<>();
    counts.forEach((code, count) -> markers.addAll(Collections.nCopies(count, code)));
    assertTrue(CueCodes.describe(markers).contains(flags), CueCodes.describe(markers));
  }
}
