package org.imagobci.io.amplifier;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds labels in a list, across spellings. */
final class LabelIndex {
  private final List<String> labels;
  private final Map<String, List<Integer>> positions = new LinkedHashMap<>();

  LabelIndex(List<String> labels) {
    this.labels = labels;
    for (int i = 0; i < labels.size(); i++) {
      positions.computeIfAbsent(Labels.canonical(labels.get(i)), key -> new ArrayList<>()).add(i);
    }
  }

  int size() {
    return labels.size();
  }

  String label(int position) {
    return labels.get(position);
  }

  List<Integer> positionsOf(String label) {
    return positions.getOrDefault(Labels.canonical(label), List.of());
  }

  /** Whether the label at a position tells which electrode it is. */
  boolean identifies(int position) {
    return !Labels.isPlaceholder(label(position)) && positionsOf(label(position)).size() == 1;
  }

  List<String> repeated() {
    return positions.values().stream().filter(p -> p.size() > 1).map(p -> label(p.get(0))).toList();
  }
}
