package org.imagobci.server.guided;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.imagobci.core.ImagoException;
import org.imagobci.server.protocol.CalibrationPlan;
import org.imagobci.server.protocol.ClientMessage.StartCalibration;
import org.imagobci.server.protocol.ProtocolJson;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParadigmTest {
  private static CalibrationPlan plan(String json) throws IOException {
    ObjectNode fields = (ObjectNode) new ObjectMapper().readTree(json.replace('\'', '"'));
    byte[] body = ProtocolJson.bytes(fields.put("action", "start"));
    return ((StartCalibration) ProtocolJson.posted("calibration", body).orElseThrow()).plan();
  }

  private static List<String> cues(Paradigm paradigm) {
    List<String> cues = new ArrayList<>();
    while (paradigm.phase() != Paradigm.Phase.OVER) {
      if (paradigm.advance(0.1) && paradigm.phase() == Paradigm.Phase.CUE) {
        cues.add(paradigm.label());
      }
    }
    return cues;
  }

  @Test
  void cuesInARandomOrderThatIsBalancedAllAlong() throws IOException {
    CalibrationPlan plan = plan("{'classes': ['left', 'right', 'feet'], 'trials_per_class': 7}");
    List<String> cues = cues(new Paradigm(plan, new Random(1)));
    for (String label : plan.classes()) {
      assertEquals(7, Collections.frequency(cues, label));
      assertEquals(4, Collections.frequency(cues.subList(0, 12), label));
    }
    assertNotEquals(cues, cues(new Paradigm(plan, new Random(2))));
  }

  @Test
  void aBurstOfSignalSkipsNoPhase() throws IOException {
    Paradigm paradigm = new Paradigm(plan("{'classes': ['left', 'right']}"), new Random(1));
    List<String> phases = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      paradigm.advance(1000);
      phases.add(paradigm.phase() + " " + paradigm.trial());
    }
    assertEquals(List.of("CROSS 1", "CUE 1", "IMAGERY 1", "PAUSE 1", "CROSS 2"), phases);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'classes': ['left']}",
        "{'classes': 'left,right'}",
        "{'classes': ['left', 'Left']}",
        "{'classes': ['left', '']}",
        "{'classes': ['left', '800']}",
        "{'trials_per_class': 0}",
        "{'trials_per_class': 7.5}",
        "{'trials_per_class': 'many'}",
        "{'timing': {'pause_s': -1}}",
        "{'timing': {'imagery_s': 0.5}}"
      })
  void refusesAPlanThatCannotWork(String json) {
    assertThrows(ImagoException.class, () -> plan(json));
  }
}
