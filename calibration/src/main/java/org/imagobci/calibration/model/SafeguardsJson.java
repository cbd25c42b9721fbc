package org.imagobci.calibration.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.imagobci.core.command.IdleState;
import org.imagobci.core.command.ThresholdCurve;
import org.imagobci.core.decode.Safeguards;
import org.imagobci.core.recenter.Baseline;

/** The {@code safeguards} part of a model file. */
final class SafeguardsJson {
  private SafeguardsJson() {}

  static void put(ArrayZip archive, ObjectNode node, Safeguards safeguards) {
    ArrayNode baselines = node.putArray("baselines");
    for (Baseline baseline : safeguards.baselines()) {
      ArrayNode offsets =
          baselines
              .addObject()
              .put("view", baseline.view())
              .put("mean", archive.add(baseline.mean()))
              .putArray("class_offsets");
      baseline.classOffsets().forEach(offset -> offsets.add(archive.add(offset)));
    }
    node.put("potato_limit", safeguards.potatoLimit());
    IdleState idle = safeguards.idle();
    ArrayNode filters =
        node.putObject("idle")
            .put("bias", idle.bias())
            .put("weights", archive.add(idle.weights()))
            .putArray("filters");
    idle.filters().forEach(each -> filters.add(archive.add(each)));
    node.put("false_per_minute", safeguards.falsePerMinute());
    node.put("cued_curve", archive.add(safeguards.cued().falsePerMinute()));
    node.put("self_paced_curve", archive.add(safeguards.selfPaced().falsePerMinute()));
    if (safeguards.borrowed()) {
      node.put("borrowed", true);
    }
  }

  static Safeguards read(ArrayZip archive, JsonNode node) {
    JsonNode idle = Fields.of(node, "idle");
    return new Safeguards(
        Fields.list(
            node,
            "baselines",
            each ->
                new Baseline(
                    Fields.whole(each, "view", Integer.MAX_VALUE),
                    archive.array(Fields.of(each, "mean")),
                    Fields.list(each, "class_offsets", archive::array))),
        Fields.number(node, "potato_limit"),
        new IdleState(
            Fields.list(idle, "filters", archive::array),
            archive.array(Fields.of(idle, "weights")).data,
            Fields.number(idle, "bias")),
        new ThresholdCurve(archive.array(Fields.of(node, "cued_curve")).data),
        new ThresholdCurve(archive.array(Fields.of(node, "self_paced_curve")).data),
        Fields.number(node, "false_per_minute"),
        node.path("borrowed").asBoolean());
  }
}
